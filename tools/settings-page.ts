// The settings reference: ranges and defaults from the schema, and words from the comments in it.
import { resolve } from 'node:path';
import ts from 'typescript';
import { SettingsStore } from '../passes/chain/settings.ts';
import type { OptInStage } from '../passes/stage.ts';
import { Field, type Schema } from '../src/settings/schema.ts';
import { OPT_IN_FOLDERS } from './opt-in-stages.ts';

export const SETTINGS_PAGE = 'docs/settings.md';
const BUILT_IN_PATH = 'passes/chain/settings.ts';
const HEADING = '| Setting | Default | Allowed | Meaning |\n|-|-|-|-|';

const INTRODUCTION = `<!-- Written by \`npm run docs\` from the stages in passes/. Edit those. -->

# Settings

Give any of these to a constructor, or assign to \`hdr.settings\` at any time. A bad name or value throws an error and changes
nothing, except that a number which you assign directly is clamped to its range, with one warning.
Places in the picture run from [0, 0] at the top left to [1, 1] at the bottom right. A colour is linear light, and a
CSS string is converted to that as three converts it. However you give a place or a colour, it reads back as an array.`;

function rows(fields: Schema, type: ts.Type, checker: ts.TypeChecker, prefix: string): string[] {
  return Object.entries(fields).flatMap(([name, field]) => {
    const symbol = type.getProperty(name) as ts.Symbol;
    if (!(field instanceof Field)) return rows(field, checker.getTypeOfSymbol(symbol), checker, `${prefix}${name}.`);
    const meaning = ts.displayPartsToString(symbol.getDocumentationComment(checker));
    if (!meaning) throw new Error(`${prefix}${name} needs a comment.`);
    const initial = JSON.stringify(field.initial).replaceAll('"', "'").replaceAll(',', ', ');
    const allowed = field.allowed.replace(/^(a number from|one of) /, '').replace(/'([^']+)'/g, '`$1`');
    return `| \`${prefix}${name}\` | \`${initial}\` | ${allowed} | ${meaning} |`;
  });
}

function exportOf(program: ts.Program, path: string, name: string): ts.Symbol {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(path) as ts.Node) as ts.Symbol;
  return checker.tryGetMemberInModuleExports(name, module) as ts.Symbol;
}

export async function renderSettingsPage(): Promise<string> {
  const optInPaths = OPT_IN_FOLDERS.map((folder) => `passes/${folder}/${folder}.ts`);
  const program = ts.createProgram([BUILT_IN_PATH, ...optInPaths], { strict: true, types: [] });
  const checker = program.getTypeChecker();
  const typeOfMember = (type: ts.Type, name: string): ts.Type =>
    checker.getTypeOfSymbol(type.getProperty(name) as ts.Symbol);
  const section = (name: string, schema: Schema, type: ts.Type, note = ''): string =>
    [`## ${name}\n${note}`, HEADING, ...rows({ [name]: schema[name] }, type, checker, '')].join('\n');

  const { schema } = new SettingsStore();
  const builtIn = typeOfMember(
    checker.getDeclaredTypeOfSymbol(exportOf(program, BUILT_IN_PATH, 'SettingsStore')),
    'schema',
  );
  const sections = Object.keys(schema).map((name) => section(name, schema, builtIn));
  for (const path of optInPaths) {
    const exported = Object.values((await import(/* @vite-ignore */ resolve(path))) as Record<string, OptInStage>);
    const { name, settings } = exported.find(({ joinsAt }) => joinsAt) as OptInStage;
    const type = typeOfMember(checker.getTypeOfSymbol(exportOf(program, path, name)), 'settings');
    sections.push(section(name, settings, type, `\nThese need \`${name}\` in \`stages\`.\n`));
  }
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
