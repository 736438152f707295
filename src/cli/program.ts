// This module declares every command with its flags and help. What each one does is in `commands/`.
import { Command, InvalidArgumentError, Option } from 'commander'
import { version } from '#build'
import { PARAMETERS, type ParameterSpec, toKebabCase } from '../menu/parameters.ts'
import { backup } from './commands/backup.ts'
import { check } from './commands/check.ts'
import { convert } from './commands/convert.ts'
import { DEFAULT_HISTORY_LIMIT, showHistory } from './commands/history.ts'
import { publish } from './commands/publish.ts'
import { pull } from './commands/pull.ts'
import { render } from './commands/render.ts'
import { restore } from './commands/restore.ts'
import { rollback } from './commands/rollback.ts'
import { serve } from './commands/serve.ts'
import { addToken, listTokens, revokeToken } from './commands/token.ts'
import { collectHeaderFlag } from './remote/headers.ts'

const DEFAULT_PORT = 8787
const MAX_PORT = 65_535
const DEFAULT_LINK_TIMEOUT_SECONDS = 10
const MAX_LINK_TIMEOUT_SECONDS = 600
const MAX_WHOLE_NUMBER = 999_999_999

const CARRY_HELP = 'make the same change in the scheduled revisions, which would otherwise undo it'

function createNumberParser(max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text)
    throw new InvalidArgumentError(`It must be a whole number up to ${max}.`)
  }
}

const parseWholeNumber = createNumberParser(MAX_WHOLE_NUMBER)
const parsePort = createNumberParser(MAX_PORT)
const parseLinkTimeout = createNumberParser(MAX_LINK_TIMEOUT_SECONDS)

const collectRepeatedFlag = (value: string, earlierValues: string[] = []): string[] => [...earlierValues, value]

function formatExamples(examples: string[]): string {
  const lines = examples.map((example) => `  fingerpost ${example}`)
  return `\nExamples:\n${lines.join('\n')}`
}

function createFlag(name: string, { description, valueName, schema }: ParameterSpec): Option {
  // Commander's own help lines start with a small letter and have no full stop.
  const help = description.charAt(0).toLowerCase() + description.slice(1, -1)
  const choices = schema?.enum ? `: ${schema.enum.join(', ')}` : ''
  return new Option(`--${toKebabCase(name)} <${valueName}>`, help + choices)
}

export const program = new Command('fingerpost')
  .description('Site navigation as a service. A menu is a file <name>.<ext>, or a folder <name>/ with its side files.')
  .version(version)
  .showHelpAfterError('Add --help for usage.')
  .addHelpText(
    'after',
    formatExamples(['serve ./menus', 'check Web.sitemap', 'publish menus --url https://nav.example.com']),
  )

function addCommand(usage: string, description: string, ...examples: string[]): Command {
  return program.command(usage).description(description).addHelpText('after', formatExamples(examples))
}

/** Adds a command that talks to a Worker, and so needs its URL and a token. */
function addRemoteCommand(usage: string, description: string, ...examples: string[]): Command {
  return addCommand(usage, description, ...examples)
    .addOption(new Option('--url <url>', "the Worker's URL").env('FINGERPOST_URL').makeOptionMandatory())
    .option('--header <header>', 'add "Name: value" to every request; may be repeated', collectHeaderFlag)
    .addHelpText('after', '\nThe token comes from ADMIN_TOKEN or FINGERPOST_TOKEN in the environment.')
    .addHelpText('after', 'FINGERPOST_HEADERS adds headers too, as lines of "Name: value" or as a JSON object.')
}

addCommand(
  'serve',
  "serve a folder's menus locally, and republish them on save",
  'serve',
  'serve ./site --port 9000 --sql tables.sql',
)
  .argument('[dir]', 'the folder of menus', 'menus')
  .option('--port <port>', 'the port on 127.0.0.1', parsePort, DEFAULT_PORT)
  .option('--state <dir>', 'where KV, revisions and D1 are kept (default: under .fingerpost)')
  .option('--sql <file>', 'load the local D1 database from this file')
  .option('--force', 'let files overwrite revisions made elsewhere, such as in the editor')
  .action(serve)

addCommand(
  'check <path...>',
  'list every error and warning; exits with 1 on an error',
  'check menus',
  'check Web.sitemap --strict --json',
)
  .option('--links <origin>', "request the menu's pages from this site, and list dead and redirected links")
  .option('--timeout <seconds>', 'how long to wait for a page', parseLinkTimeout, DEFAULT_LINK_TIMEOUT_SECONDS)
  .option('--strict', 'exit with 1 on a warning too')
  .option('--json', 'print the result as JSON')
  .action(check)

addCommand('convert <path>', 'turn any source file into a menu document', 'convert Web.sitemap -o menus/main.json')
  .option('-o, --output <file>', 'write to a file, not standard output')
  .action(convert)

const renderCommand = addCommand(
  'render <path>',
  'render a menu without a server',
  'render Web.sitemap --path /About.aspx',
  'render menus/main.json --view breadcrumb --locale fr -o crumbs.html',
)
for (const [name, parameter] of Object.entries(PARAMETERS)) renderCommand.addOption(createFlag(name, parameter))
renderCommand
  .option('--roles <a,b>', "the visitor's roles; empty for signed in with none")
  .option('--value <name=text>', 'fill {name} in titles and badges; may be repeated', collectRepeatedFlag)
  .option('--at <time>', 'render as at this ISO time, for items with dates')
  .option('--json', 'print JSON, not an HTML fragment')
  .option('-o, --output <file>', 'write to a file, not standard output')
  .action(render)

addRemoteCommand(
  'publish <path...>',
  'import menus here, show what changes, and upload them',
  'publish menus --url https://nav.example.com -m "Add the shop"',
  'publish Web.sitemap --name main --at 2027-03-01T09:00:00Z',
)
  .option('--name <name>', "the menu's name, in place of the file's")
  .option('-m, --message <text>', 'a message for the history')
  .option('--draft', 'store without going live')
  .option('--at <time>', 'go live at this ISO time')
  .option('--dry-run', 'show what would change, and stop')
  .option('--fail-on-exposed', 'publish nothing, and exit with 1, if any item would be shown to more visitors')
  .option('--carry', CARRY_HELP)
  .option('--force', 'overwrite a revision made elsewhere, or bring back a menu that is off line')
  .action(publish)

addRemoteCommand('pull [name...]', 'download menus as menu documents', 'pull main -o menus/main.json', 'pull -o backup')
  .option('-o, --output <path>', 'a .json file or a folder (default: standard output for one menu, else menus)')
  .option('--revision <n>', 'this revision, not the live one', parseWholeNumber)
  .option('--merge', "put a file's unpublished edits on top of the live menu")
  .option('--force', 'overwrite unpublished edits')
  .action(pull)

addRemoteCommand('history <name>', "list a menu's revisions, newest first", 'history main --diff')
  .option('--limit <n>', `how many to list (default: ${DEFAULT_HISTORY_LIMIT})`, parseWholeNumber)
  .option('--before <n>', 'start below this revision', parseWholeNumber)
  .option('--diff', 'show what each one changed')
  .option('--json', 'print the result as JSON')
  .action(showHistory)

addRemoteCommand(
  'rollback <name>',
  'make another revision live, or release a draft',
  'rollback main',
  'rollback main 12 --carry',
)
  .argument('[revision]', 'by default, the one before the live one', parseWholeNumber)
  .option('--carry', CARRY_HELP)
  .action(rollback)

addRemoteCommand('backup', 'save every menu with its history, drafts and schedules', 'backup -o menus.backup')
  .requiredOption('-o, --output <file>', 'the file to write')
  .action(backup)

addRemoteCommand('restore <file>', 'load a backup; safe to run again after an interruption', 'restore menus.backup')
  .option('--force', 'also for menus that have other revisions, which stay in the history')
  .action(restore)

addRemoteCommand(
  'token-add <name>',
  'make a token for named menus, and print it once',
  'token-add shop-ci --menus shop --may publish',
)
  .requiredOption('--menus <a,b>', "the menus' names, or * for all")
  .addOption(new Option('--may <right>', 'what it may do').choices(['draft', 'publish']).makeOptionMandatory())
  .action(addToken)

addRemoteCommand('tokens', 'list the tokens', 'tokens').action(listTokens)

addRemoteCommand('token-revoke <name>', 'revoke a token at once', 'token-revoke shop-ci').action(revokeToken)
