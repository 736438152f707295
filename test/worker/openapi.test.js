import { expect, test } from 'vitest'
import { PARAMETERS } from '../../src/menu/parameters.ts'
import { app } from '../../src/worker/app.ts'
import { isolate } from '../support/worker.js'

const { paths } = await (await isolate().send('/openapi.json')).json()

test('the description has every route, and no other', () => {
  const undescribed = ['/admin', '/admin/assets/{file}']
  const routes = app.routes
    .filter(({ method }) => !['ALL', 'OPTIONS'].includes(method))
    .flatMap(({ method, path }) => {
      const spellings =
        path === '/menus/:file'
          ? ['', '.html', '.json'].map((ending) => `/menus/{name}${ending}`)
          : [path.replace(/:(\w+)/g, '{$1}')]
      return spellings.filter((spelling) => !undescribed.includes(spelling)).map((spelling) => `${method} ${spelling}`)
    })
  const described = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  )
  expect(described.sort()).toEqual(routes.sort())
})

test('the description has every read parameter', () => {
  const names = paths['/menus/{name}.html'].get.parameters
    .filter((parameter) => parameter.in === 'query')
    .map(({ name }) => name)
  expect(names.sort()).toEqual([...Object.keys(PARAMETERS), 'roles', 'values'].sort())
})
