// OWL's own syntaxes as editors save them, and imports. reasoner.test.mjs writes each construct in
// each syntax.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { PROLOGUE } from '../lib/answers.mjs';
import { buildScript } from '../lib/native.mjs';
import { ENVIRONMENT, ROOT, call, output, scratchFolder } from '../lib/squallc.mjs';
import { each, file, run } from './programs.mjs';

const HARBOUR = join(ROOT, 'tests/ldl/harbour');
const textOf = (extension) => readFileSync(join(HARBOUR, `harbour.${extension}`), 'utf8');
const kb = (...paths) => ['-x', 'ldl', ...paths.flatMap((path) => ['--kb', path])];

const ANSWERS = {
  'query Dinghy': 'gull seagull',
  'query Yacht and Local and Ship': 'tern',
  'port.holds': 'gull quay seagull tern',
  'ben.visits': 'port quay',
  'query crew only not {ben}': 'gull seagull',
  'gull.rdfs:label': '"Gull"',
};

each('a syntax is told by its content', [['ofn'], ['omn'], ['owx']], (extension) => {
  const text = textOf(extension);
  const saved = file('owl', text);
  for (const [source, expected] of Object.entries(ANSWERS))
    assert.equal(run(source, ...kb(saved)), expected, source);
  assert.match(output([...kb(saved), '-e', 'query Yacht']), /reasoner/);
  const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  for (const bytes of [windows, Buffer.from(windows, 'utf16le')])
    assert.equal(run('query Ship', ...kb(file('owl', bytes))), 'tern');
});

const OWL_XML = '<Ontology xmlns="http://www.w3.org/2002/07/owl#">\n';

each(
  'a fault is located',
  [
    ['Ontology(\nSubClassOf(owl:Thing))', /:2:1: error: 'SubClassOf' has too few parts/],
    ['Ontology(\nSubclassOf(owl:Thing owl:Thing))', /:2:1: error: 'SubclassOf' is not part of OWL/],
    ['Ontology(\nSubClassOf(x:A owl:Thing))', /:2:12: error: .*x:/],
    ['Ontology(\nClassAssertion(owl:Thing "a"))', /:2:1: .* a literal where none can stand/],
    ['Ontology(\nDeclaration(Class(owl:Thing)', /expected '\)', but the file ends/],
    [`Ontology(${'ObjectComplementOf('.repeat(50_000)}`, /--max-nesting/],
    ['Ontology: <a:b>\nClass: A SubClassOf:\nClass: B', /:3:1: error: expected a class/],
    ['Ontology: <a:b>\nClass: A Types: B', /:2:10: error: expected a frame/],
    ["Ontology: <a:b>\nClass: 'a label'", /:2:8: [^]*not by their labels/],
    ['Ontology: <a:b>\nClass: A Annotations: rdfs:label "open', /:2:34: .* string is not closed/],
    [`${OWL_XML}<SubClassOf>\n</Ontology>`, /:\d: this is not XML/],
    [`${OWL_XML}\n<SubClassOf><Class IRI="a:b"/></SubClassOf></Ontology>`, /:3:1: .*too few parts/],
    [`${OWL_XML}<SubClassOf><Class/></SubClassOf></Ontology>`, /:2: this element has no IRI/],
  ].map(([text, message]) => [text.slice(0, 90), text, message]),
  (_, text, message) => {
    const { status, err } = call([...kb(file('owl', text)), '-e', '1']);
    assert.equal(status, 3, err);
    assert.match(err, message);
  },
);

test('OWL/XML loads no other file', () => {
  const text = `<!DOCTYPE Ontology [<!ENTITY other SYSTEM "${file('txt', 'secret')}">]>${OWL_XML}
    <DataPropertyAssertion><DataProperty IRI="http://example.org/u"/>
    <NamedIndividual IRI="http://example.org/x"/><Literal>a&other;</Literal></DataPropertyAssertion></Ontology>`;
  assert.equal(run('x.u', ...kb(file('owx', text))), '"a"');
});

function importing(folder, iri) {
  const path = join(folder, 'main.ttl');
  writeFileSync(path, `${PROLOGUE}:main owl:imports <${iri}> . :Yacht rdfs:subClassOf :Toy .`);
  return path;
}

test('an import is another --kb, by its IRI or its version', () => {
  for (const iri of ['http://example.org/harbour#', 'http://example.org/harbour/1.0']) {
    const main = importing(scratchFolder(), iri);
    assert.match(call([...kb(main), '-e', '1']).err, /import of .* is not followed/);
    const both = kb(main, join(HARBOUR, 'harbour.ofn'));
    assert.doesNotMatch(call([...both, '-e', '1']).err, /import/);
    assert.equal(run('query Toy', ...both), 'tern');
  }
});

test('an import is found through the catalog, but never on the Web', () => {
  const folder = join(scratchFolder(), 'with space');
  cpSync(HARBOUR, folder, { recursive: true });
  for (const iri of ['http://example.org/harbour', 'http://example.org/harbour/1.0'])
    assert.equal(run('query Toy', ...kb(importing(folder, iri))), 'tern');
  const target = join(folder, 'plan');
  output([...kb(join(folder, 'main.ttl')), '-e', 'query Toy', '-o', target, '-MD']);
  assert.match(readFileSync(`${target}.d`, 'utf8'), /harbour\.omn/);
  const remote = call([...kb(importing(folder, 'http://example.org/remote')), '-e', '1']);
  assert.match(remote.err, /import of <http:\/\/example.org\/remote> is not followed/);
});

test('generated C holds a knowledge base in OWL/XML', () => {
  const args = ['--kb', join(HARBOUR, 'harbour.owx')];
  const options = { flags: '-O0', args, run: 'work_run(session, print, stdout)' };
  const program = buildScript(file('ldl', 'query Yacht'), options);
  assert.match(execFileSync(program, { encoding: 'utf8', env: ENVIRONMENT }), /tern/);
});
