import { FingerpostError, getErrorMessage } from '../menu/error.ts'
import { isRecord } from '../menu/record.ts'
import type { RpcResult } from './commands.ts'
import { logFailure } from './log.ts'
import type { Publisher } from './publisher.ts'

const MAX_TRIES = 4

/**
 * Calls the publisher, and again where Cloudflare says that may help, as after a deploy. `call` gets an id
 * that is the same for every try, by which the publisher knows a change that it has made already.
 */
export async function callPublisher<T>(
  namespace: DurableObjectNamespace<Publisher>,
  call: (publisher: DurableObjectStub<Publisher>, id: string) => Promise<RpcResult<T>>,
): Promise<T> {
  const id = crypto.randomUUID()
  for (let tries = 1; ; tries++) {
    try {
      // A stub that has failed stays broken.
      const outcome = await call(namespace.getByName('menus'), id)
      if ('code' in outcome) throw new FingerpostError(outcome.code, outcome.message, outcome.errors)
      return outcome.value
    } catch (error) {
      if (!isRecord(error) || !(error.retryable || error.overloaded)) throw error
      if (error.overloaded || tries === MAX_TRIES) {
        logFailure('publisher-unavailable', error)
        throw new FingerpostError(
          'unavailable',
          `The publisher did not answer: ${getErrorMessage(error)} Look at the history before trying again.`,
        )
      }
      await scheduler.wait(Math.random() * 50 * 2 ** tries)
    }
  }
}
