import { pipeline } from 'node:stream/promises';
import { type Command, InvalidArgumentError } from 'commander';
import { renderUnicodeCompact } from 'uqr';
import { problemWithSource, QR_OPTIONS, qrText } from '../../../functions/shared/links/qr.js';
import type { LinkView } from '../../../functions/shared/links/view.js';
import { linkPath, withCode } from '../api/calls.js';
import type { Client } from '../api/client.js';
import { refusalOf } from '../api/refusal.js';
import { codeArgument } from '../arguments.js';
import { contextOf } from '../context.js';
import { Failure } from '../failure.js';
import { print } from '../terminal/output.js';
import { writeWholeFile } from '../whole-file.js';

interface QrOptions {
  output?: string;
  source?: string;
}

function parseSource(source: string): string {
  const problem = problemWithSource(source);
  if (problem) throw new InvalidArgumentError(`It ${problem}.`);
  return source;
}

async function fetchSvg(client: Client, code: string, source = ''): Promise<string> {
  const answer = await client.sendWithKey({
    method: 'GET',
    path: `${linkPath(code)}/qr?${new URLSearchParams({ source })}`,
  });
  if (answer.status !== 200) throw refusalOf(answer, client.url, true);
  return answer.text;
}

/** The blocks are the light modules. A terminal is told to show them so, since many scanners fail on a negative. */
function draw(url: string): void {
  const rows = renderUnicodeCompact(url, QR_OPTIONS).split('\n');
  const coloured = process.stdout.isTTY && process.stdout.hasColors();
  process.stdout.write(rows.map((row) => (coloured ? `\x1b[97;40m${row}\x1b[0m\n` : `${row}\n`)).join(''));
  print(url);
}

async function qr(typed: string, { output: file, source }: QrOptions, command: Command): Promise<void> {
  const { client, json, answer } = contextOf(command);
  if (file !== undefined && !/\.svg$/i.test(file)) throw new Failure('usage', "The file's name must end in .svg.");
  const { short, short_url } = await withCode(client, typed, (code) => client.get<LinkView>(linkPath(code)));
  const text = qrText(short_url, source);
  if (file === undefined && !json) return draw(text);

  const svg = await fetchSvg(client, short, source);
  if (file !== undefined) await writeWholeFile(file, (out) => pipeline([svg], out));
  answer(
    { short, short_url, encodes: text, ...(file ? { file } : { svg }) },
    `Wrote the QR code of ${text} to ${file}.`,
  );
}

export function addQr(program: Command): void {
  program
    .command('qr')
    .description("Draw a link's QR code, or save it as SVG")
    .addArgument(codeArgument())
    .option('-o, --output <file>', 'save it as NAME.svg')
    .option('--source <name>', 'count its scans apart, as this utm_source', parseSource)
    .action(qr);
}
