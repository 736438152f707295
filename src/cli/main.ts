#!/usr/bin/env node
import { Command, InvalidArgumentError, Option } from 'commander'
import { version } from '#build'
import { FingerpostError, getErrorMessage } from '../menu/error.ts'
import { PARAMETERS, type ParameterSpec, toKebabCase } from '../menu/parameters.ts'
import { backup } from './commands/backup.ts'
import { history, rollback } from './commands/history.ts'
import { check, convert, render } from './commands/local.ts'
import { publish } from './commands/publish.ts'
import { pull } from './commands/pull.ts'
import { restore } from './commands/restore.ts'
import { serve } from './commands/serve.ts'
import { addToken, listTokens, revokeToken } from './commands/token.ts'
import { complain, formatDiagnostics, paint } from './output/terminal.ts'

const upTo =
  (most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`It must be a whole number up to ${most}.`)
  }
const number = upTo(999_999_999)

function createFlag(name: string, { description, valueName, schema }: ParameterSpec): Option {
  // Commander's own help lines start with a small letter and have no full stop.
  const help = description.charAt(0).toLowerCase() + description.slice(1, -1)
  const choices = schema?.enum ? `: ${schema.enum.join(', ')}` : ''
  return new Option(`--${toKebabCase(name)} <${valueName}>`, help + choices)
}

const program = new Command('fingerpost')
  .description('Site navigation as a service. A menu is a file <name>.<ext>, or a folder <name>/ with its side files.')
  .version(version)
  .showHelpAfterError('Add --help for usage.')
  .addHelpText(
    'after',
    '\nExamples:\n  fingerpost serve ./menus\n  fingerpost check Web.sitemap\n  fingerpost publish menus --url https://nav.example.com',
  )

const command = (usage: string, description: string, ...examples: string[]): Command =>
  program
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  fingerpost ${example}`).join('\n')}`)

const remoteCommand = (...about: Parameters<typeof command>): Command =>
  command(...about)
    .addOption(new Option('--url <url>', "the Worker's URL").env('FINGERPOST_URL').makeOptionMandatory())
    .addHelpText('after', '\nThe token comes from ADMIN_TOKEN or FINGERPOST_TOKEN in the environment.')

command(
  'serve',
  "serve a folder's menus locally, and republish them on save",
  'serve',
  'serve ./site --port 9000 --sql tables.sql',
)
  .argument('[dir]', 'the folder of menus', 'menus')
  .option('--port <port>', 'the port on 127.0.0.1', upTo(65_535), 8787)
  .option('--state <dir>', 'where KV, revisions and D1 are kept (default: under .fingerpost)')
  .option('--sql <file>', 'load the local D1 database from this file')
  .option('--force', 'let files overwrite revisions made elsewhere, such as in the editor')
  .action(serve)

command(
  'check <path...>',
  'list every error and warning; exits with 1 on an error',
  'check menus',
  'check Web.sitemap --strict --json',
)
  .option('--links <origin>', 'ask this site for each of its pages in the menu, and list the dead and the redirected')
  .option('--timeout <seconds>', 'how long to wait for a page', upTo(600), 10)
  .option('--strict', 'exit with 1 on a warning too')
  .option('--json', 'print the result as JSON')
  .action(check)

command('convert <path>', 'turn any definition into a menu document', 'convert Web.sitemap -o menus/main.json')
  .option('-o, --output <file>', 'write to a file, not standard output')
  .action(convert)

const renderCommand = command(
  'render <path>',
  'draw a menu with no server',
  'render Web.sitemap --path /About.aspx',
  'render menus/main.json --view breadcrumb --locale fr -o crumbs.html',
)
for (const [name, parameter] of Object.entries(PARAMETERS)) renderCommand.addOption(createFlag(name, parameter))
renderCommand
  .option('--roles <a,b>', "the visitor's roles; empty for signed in with none")
  .option('--value <name=text>', 'fill {name} in titles and badges; may be repeated', (pair, pairs: string[] = []) => [
    ...pairs,
    pair,
  ])
  .option('--at <time>', "draw as at this ISO time, for items' dates")
  .option('--json', 'give JSON, not a fragment')
  .option('-o, --output <file>', 'write to a file, not standard output')
  .action(render)

remoteCommand(
  'publish <path...>',
  'import menus here, show what changes, and upload them',
  'publish menus --url https://nav.example.com -m "Add the shop"',
  'publish Web.sitemap --name main --at 2027-03-01T09:00:00Z',
)
  .option('--name <name>', "the menu's name, in place of the file's")
  .option('-m, --message <text>', 'a note for the history')
  .option('--draft', 'store without going live')
  .option('--at <time>', 'go live at this ISO time')
  .option('--dry-run', 'show what would change, and stop')
  .option('--carry', 'make the same change in the scheduled revisions, which would otherwise undo it')
  .option('--force', 'overwrite a revision made elsewhere, or bring back a menu that is off line')
  .action(publish)

remoteCommand('pull [name...]', 'download menus as menu documents', 'pull main -o menus/main.json', 'pull -o backup')
  .option('-o, --output <path>', 'a .json file or a folder (default: standard output for one menu, else menus)')
  .option('--revision <n>', 'this revision, not the live one', number)
  .option('--merge', "put a file's unpublished edits on top of the live menu")
  .option('--force', 'overwrite unpublished edits')
  .action(pull)

remoteCommand('history <name>', "list a menu's revisions, newest first", 'history main --diff')
  .option('--limit <n>', 'how many to list (default: 20)', number)
  .option('--before <n>', 'start below this revision', number)
  .option('--diff', 'show what each one changed')
  .option('--json', 'print the result as JSON')
  .action(history)

remoteCommand('rollback <name>', 'make another revision live', 'rollback main', 'rollback main 12')
  .argument('[revision]', 'by default, the one before the live one', number)
  .action(rollback)

remoteCommand('backup', 'save every menu with its history, drafts and schedules', 'backup -o menus.backup')
  .requiredOption('-o, --output <file>', 'the file to write')
  .action(backup)

remoteCommand('restore <file>', 'load a backup; safe to run again after an interruption', 'restore menus.backup')
  .option('--force', 'also for menus that have other revisions, which stay in the history')
  .action(restore)

remoteCommand(
  'token-add <name>',
  'make a token for named menus, and print it once',
  'token-add shop-ci --menus shop --may publish',
)
  .requiredOption('--menus <a,b>', "the menus' names, or * for all")
  .addOption(new Option('--may <right>', 'what it may do').choices(['draft', 'publish']).makeOptionMandatory())
  .action(addToken)

remoteCommand('tokens', 'list the tokens', 'tokens').action(listTokens)

remoteCommand('token-revoke <name>', 'revoke a token at once', 'token-revoke shop-ci').action(revokeToken)

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? undefined : 1))

function fail(error: unknown): void {
  if (error instanceof FingerpostError) complain(formatDiagnostics(error, { showsLines: false }))
  complain(paint('red', getErrorMessage(error)))
  process.exitCode = 1
}

process.on('uncaughtException', (error) => {
  complain(paint('red', getErrorMessage(error)))
  process.exit(1)
})

await program.parseAsync().catch(fail)
