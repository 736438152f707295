import { connect } from 'node:net'

const CONNECTIONS = 8

export const requestBytes = (path, headers = {}) =>
  Buffer.from(
    `GET ${path} HTTP/1.1\r\nHost: nav.test\r\n${Object.entries(headers)
      .map(([name, value]) => `${name}: ${value}\r\n`)
      .join('')}\r\n`,
  )

/**
 * Sends requests over kept-alive connections for a time, and gives the responses a second. Bodies are
 * counted and not copied, so that this process is not what limits the rate.
 */
export async function requestsPerSecond(port, nextRequest, milliseconds) {
  const started = performance.now()
  let completed = 0
  const run = () =>
    new Promise((done, fail) => {
      let left = 0
      const read = (length, buffer) => {
        if (left === 0) {
          const head = buffer.latin1Slice(0, buffer.indexOf('\r\n\r\n') + 4)
          const size = /content-length: (\d+)/i.exec(head)?.[1]
          if (!head.startsWith('HTTP/1.1 200') || !size)
            return socket.destroy(new Error(`Unexpected response: ${head}`))
          left = head.length + Number(size)
        }
        left -= length
        if (left > 0) return
        completed++
        if (performance.now() - started < milliseconds) send()
        else socket.end(done)
      }
      const send = () => socket.write(nextRequest())
      const socket = connect(
        { host: '127.0.0.1', port, noDelay: true, onread: { buffer: Buffer.alloc(1 << 20), callback: read } },
        send,
      )
      socket.on('error', fail)
    })
  await Promise.all(Array.from({ length: CONNECTIONS }, run))
  return (completed * 1000) / (performance.now() - started)
}
