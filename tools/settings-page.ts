// The settings reference: ranges and defaults from the schema, and words from the comments in it.
import ts from 'typescript';
import { SettingsStore } from '../passes/chain/settings.ts';
import { Field, type Schema } from '../src/settings/schema.ts';

export const SETTINGS_PAGE = 'docs/settings.md';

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

export function renderSettingsPage(): string {
  const program = ts.createProgram(['passes/chain/settings.ts'], { strict: true, types: [] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile('passes/chain/settings.ts') as ts.Node) as ts.Symbol;
  const store = checker.getDeclaredTypeOfSymbol(
    checker.tryGetMemberInModuleExports('SettingsStore', module) as ts.Symbol,
  );
  const type = checker.getTypeOfSymbol(store.getProperty('schema') as ts.Symbol);
  const { schema } = new SettingsStore();
  const sections = Object.entries(schema).map(([name, entry]) =>
    [
      `## ${name}\n`,
      '| Setting | Default | Allowed | Meaning |\n|-|-|-|-|',
      ...rows({ [name]: entry }, type, checker, ''),
    ].join('\n'),
  );
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
