// Konclude as a judge. It is trusted only with one question in a process.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PREFIXES } from '../lib/answers.mjs';
import { scratchFolder } from '../lib/squallc.mjs';
import { speller } from './knowledge.mjs';

const folder = scratchFolder();
const [REQUEST, RESPONSE] = ['request.xml', 'response.xml'].map((name) => join(folder, name));

const tag = (name, ...parts) => `<owl:${name}>${parts.join('')}</owl:${name}>`;
const named = (kind, iri) => `<owl:${kind} IRI="${iri}"/>`;
const object = (name) => named('NamedIndividual', PREFIXES[''] + name);
const datatype = (name) => PREFIXES.xsd + (name === 'int' ? 'integer' : name);
const literal = (value) =>
  `<owl:Literal datatypeIRI="${datatype(value === 'x' ? 'string' : 'int')}">${value}</owl:Literal>`;
const element =
  (name) =>
  (spell, ...parts) =>
    tag(name, ...parts.map(spell));

function name(text) {
  if (/^(Thing|Nothing)$/.test(text)) return named('Class', PREFIXES.owl + text);
  if (/^(int|string)$/.test(text)) return named('Datatype', datatype(text));
  if (text.endsWith('-')) return tag('ObjectInverseOf', name(text.slice(0, -1)));
  const kind = text === 'u' ? 'DataProperty' : /^[A-Z]/.test(text) ? 'Class' : 'ObjectProperty';
  return named(kind, PREFIXES[''] + text);
}

const inXml = speller({
  name,
  one: (_, one) => tag('ObjectOneOf', object(one)),
  literal: (_, value) => tag('DataOneOf', literal(value)),
  not: element('ObjectComplementOf'),
  and: element('ObjectIntersectionOf'),
  or: element('ObjectUnionOf'),
  some: (spell, role, filler) =>
    element(`${role === 'u' ? 'Data' : 'Object'}SomeValuesFrom`)(spell, role, filler),
  only: element('ObjectAllValuesFrom'),
  within: element('SubClassOf'),
  equal: element('EquivalentClasses'),
  member: (spell, one, concept) => tag('ClassAssertion', spell(concept), object(one)),
  pair: (spell, from, role, to) =>
    tag('ObjectPropertyAssertion', spell(role), object(from), object(to)),
  value: (spell, one, value) =>
    tag('DataPropertyAssertion', spell('u'), object(one), literal(value)),
  same: (spell, left, right) => spell(['member', left, ['one', right]]),
});

// The arguments that ask whether the axioms are consistent. It hangs without -w 2.
export function requestFor(axioms) {
  const kb = 'kb="http://example.org/kb"';
  writeFileSync(
    REQUEST,
    `<?xml version="1.0"?>
    <RequestMessage xmlns="http://www.owllink.org/owllink#" xmlns:owl="${PREFIXES.owl}">
    <CreateKB ${kb}/><Tell ${kb}>${axioms.map(inXml).join('\n')}</Tell><IsKBSatisfiable ${kb}/>
    </RequestMessage>`,
  );
  return ['owllinkfile', '-w', '2', '-i', REQUEST, '-o', RESPONSE];
}

export function isConsistent(axioms) {
  execFileSync('Konclude', requestFor(axioms), { timeout: 60_000 });
  return readFileSync(RESPONSE, 'utf8').match(/<BooleanResponse[^>]* result="(\w+)"/)[1] === 'true';
}

// It finds a model of E ≡ ¬E, but not of the two inclusions.
const asInclusions = ([kind, left, right]) =>
  kind === 'equal' && [
    ['within', left, right],
    ['within', right, left],
  ];

// Which of the concepts are satisfiable; null if the axioms are inconsistent.
export function satisfiable(axioms, concepts) {
  const plain = axioms.flatMap((axiom) => asInclusions(axiom) || [axiom]);
  if (!isConsistent(plain)) return null;
  return concepts.map((concept) => isConsistent([...plain, ['member', 'probe', concept]]));
}
