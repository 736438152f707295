const MAX_WAIT_MS = 1000
const FIRST_PAUSE_MS = 2
const MAX_PAUSE_MS = 20

/**
 * Waits for a fetch that another request began, until it ends or is a second old. `getStartTime` returns when the
 * fetch began, or undefined once there is nothing to wait for.
 *
 * It polls because requests cannot share a promise: workerd may cancel one along with the request that made it.
 */
export async function waitForFetch(getStartTime: () => number | undefined): Promise<void> {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 1.5, MAX_PAUSE_MS)) {
    const startTime = getStartTime()
    if (startTime === undefined || Date.now() - startTime >= MAX_WAIT_MS) return
    await scheduler.wait(pause)
  }
}
