import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Validator } from '@seriousme/openapi-schema-validator'
import Ajv from 'ajv/dist/2020.js'
import { beforeAll, expect, test } from 'vitest'
import { ROOT, startWorker } from '../support/system.js'

const everyField = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/format-1/menu-document.json'), 'utf8'))
let worker
const served = async (path) => (await fetch(worker.url + path)).json()
const ajv = () => new Ajv({ strict: false, validateFormats: false })

beforeAll(async () => {
  worker = await startWorker()
})

test('/openapi.json is valid, and real responses fit its schemas', async () => {
  const description = await served('/openapi.json')
  expect(await new Validator().validate(structuredClone(description))).toEqual({ valid: true })
  const checker = ajv().addSchema(description, 'api')
  const responses = [
    ['PublishResult', await worker.client.publish('m', everyField, { dryRun: true, document: true })],
    ['PublishResult', await worker.client.publish('m', everyField, {})],
    ['MenuSummary', (await worker.client.list())[0]],
    ['Receipt', await worker.client.activate('m', 1)],
    ['Answer', await worker.json('m.json?path=/boats/7')],
    ['Problem', await worker.json('none.json')],
  ]
  for (const [name, response] of responses)
    expect(checker.validate(`api#/components/schemas/${name}`, response), checker.errorsText()).toBe(true)
})

test('the JSON Schemas accept good files and refuse misspelt ones', async () => {
  const [menu, settings] = [
    ajv().compile(await served('/schema.json')),
    ajv().compile(await served('/import.schema.json')),
  ]
  expect(menu(everyField)).toBe(true)
  expect(menu({ items: [{ items: [{ role: [] }] }] })).toBe(false)
  expect(settings({ base: '/app', columns: { title: { fr: 'Nom' } } })).toBe(true)
  expect(settings({ bases: '/app' })).toBe(false)
})
