import { FingerpostError, getErrorMessage } from '../menu/error.ts'
import { isRecord } from '../menu/record.ts'
import { logFailure } from './log.ts'
import type { RpcResult } from './publisher/commands.ts'
import type { Publisher } from './publisher/publisher.ts'

const MAX_TRIES = 4
const BACKOFF_MS = 50

/**
 * Calls the publisher, and retries if Cloudflare marks the failure as retryable, as it does after a deploy.
 * `call` gets the same id on every try, so that the publisher makes each change only once.
 */
export async function callPublisher<T>(
  namespace: DurableObjectNamespace<Publisher>,
  call: (publisher: DurableObjectStub<Publisher>, id: string) => Promise<RpcResult<T>>,
): Promise<T> {
  const id = crypto.randomUUID()
  for (let tries = 1; ; tries++) {
    try {
      // A stub that has failed stays broken, so each try gets a new one.
      const result = await call(namespace.getByName('menus'), id)
      if ('code' in result) throw new FingerpostError(result.code, result.message, result.errors)
      return result.value
    } catch (error) {
      if (!isRecord(error) || !(error.retryable || error.overloaded)) throw error
      if (error.overloaded || tries === MAX_TRIES) {
        logFailure('publisher-unavailable', error)
        throw new FingerpostError(
          'unavailable',
          `The publisher did not answer: ${getErrorMessage(error)} Look at the history before trying again.`,
        )
      }
      await scheduler.wait(Math.random() * BACKOFF_MS * 2 ** tries)
    }
  }
}
