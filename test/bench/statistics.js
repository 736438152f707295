export const median = (values) => {
  const sorted = values.toSorted((one, other) => one - other)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export const rounded = (value) => Number(value.toPrecision(3))

/** The median, with the range of the middle half. */
export function summary(values) {
  const sorted = values.toSorted((one, other) => one - other)
  const quarter = Math.floor(sorted.length / 4)
  return `${rounded(median(values))} (${rounded(sorted[quarter])}–${rounded(sorted.at(-1 - quarter))})`
}

/** Each round's own ratio, so that a slow spell of the machine hits both sides alike. */
export const ratios = (ours, theirs) => ours.map((value, round) => value / theirs[round])

/** Runs each rival once a round, in an order that turns around every round. Gives their results by name. */
export async function alternate(rivals, rounds) {
  const results = Object.fromEntries(Object.keys(rivals).map((name) => [name, []]))
  for (let round = 0; round < rounds; round++) {
    const names = round % 2 ? Object.keys(rivals).reverse() : Object.keys(rivals)
    for (const name of names) results[name].push(await rivals[name](round))
  }
  return results
}

export const report = (label, text) => console.log(`  ${label.padEnd(46)} ${text}`)
