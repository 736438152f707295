const SKYLINES: Record<string, string> = {
  central: 'M28 62V36l32-16 32 16v26zM40 40v18m13-18v18m14-18v18m13-18v18',
  quay: 'M26 50h68l-10 12H38zM58 50V18l24 26H58M52 26 36 44h16',
  hill: 'M18 62l26-34 16 20 12-12 28 26zM86 20a6 6 0 1 0 .1 0',
}

const COLOURS: Record<string, [fill: string, line: string]> = {
  off: ['#e4eaf3', '#53627a'],
  hover: ['#c9dcfa', '#0f5fc9'],
  on: ['#0f5fc9', '#fff'],
}

/** Renders a picture for the example's image bar, by a name such as `quay-on.svg`. */
export function renderTile(file: string): string {
  const [, name = '', state = ''] = /^(central|quay|hill)-(off|hover|on)\.svg$/.exec(file) ?? []
  const [fill, line] = COLOURS[state] ?? ['none', 'none']
  const drawing = `<path d="${SKYLINES[name] ?? ''}" fill="none" stroke="${line}" stroke-width="3" stroke-linejoin="round" stroke-linecap="round"/>`
  return `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="60" viewBox="0 0 120 80"><rect width="120" height="80" rx="10" fill="${fill}"/>${drawing}</svg>`
}
