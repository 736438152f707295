// Runs one part of the benchmark for main.js, and sends back its figures.
const [file, name, effort] = process.argv.slice(2)
const figures = await (await import(file))[name](JSON.parse(effort))
process.send(figures ?? {}, () => process.exit())
