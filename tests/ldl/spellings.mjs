// The concepts and axioms of knowledge.mjs, in each syntax that squallc or a judge reads.
import { PREFIXES, PROLOGUE } from '../lib/answers.mjs';

const speller = (rules) => {
  const spell = (thing) =>
    Array.isArray(thing) ? rules[thing[0]](spell, ...thing.slice(1)) : rules.name(thing);
  return spell;
};

const inverse = (role) => (role.endsWith('-') ? role.slice(0, -1) : `${role}-`);
const quoted = JSON.stringify;
const FACETS = {
  '>=': 'minInclusive',
  '>': 'minExclusive',
  '<=': 'maxInclusive',
  '<': 'maxExclusive',
};
const NAMES = {
  Thing: 'owl:Thing',
  Nothing: 'owl:Nothing',
  int: 'xsd:integer',
  string: 'xsd:string',
};

// What a characteristic says, in other axioms.
const meaningOf = (kind, role) =>
  ({
    Transitive: ['chain', role, role, role],
    Symmetric: ['subrole', inverse(role), role],
    Asymmetric: ['apart', role, inverse(role)],
    Functional: ['within', 'Thing', ['max', role, 'Thing', 1]],
    InverseFunctional: ['within', 'Thing', ['max', inverse(role), 'Thing', 1]],
    Reflexive: ['within', 'Thing', ['self', role]],
    Irreflexive: ['within', 'Thing', ['not', ['self', role]]],
  })[kind];

// The notation has no disjoint roles.
export const fitsSymbols = ([kind, which]) => kind !== 'apart' && which !== 'Asymmetric';

export const inSymbols = speller({
  name: (name) => name.replace('-', '⁻').replace('Thing', '⊤'),
  one: (_, name) => `{${name}}`,
  literal: (_, value) => `{${quoted(value)}}`,
  facet: (_, sign, bound) => `int[${sign} ${bound}]`,
  not: (spell, part) => `¬${spell(part)}`,
  and: (spell, left, right) => `(${spell(left)} ⊓ ${spell(right)})`,
  or: (spell, left, right) => `(${spell(left)} ⊔ ${spell(right)})`,
  some: (spell, role, filler) => `∃${spell(role)}.${spell(filler)}`,
  only: (spell, role, filler) => `∀${spell(role)}.${spell(filler)}`,
  min: (spell, role, filler, count) => `≥${count} ${spell(role)}.${spell(filler)}`,
  max: (spell, role, filler, count) => `(${spell(role)} max ${count} ${spell(filler)})`,
  exactly: (spell, role, filler, count) => `(${spell(role)} exactly ${count} ${spell(filler)})`,
  self: (_, role) => `(${role} Self)`,
  within: (spell, left, right) => `${spell(left)} ⊑ ${spell(right)}`,
  equal: (spell, left, right) => `${spell(left)} ≡ ${spell(right)}`,
  subrole: (spell, narrow, wide) =>
    wide.endsWith('-') && !narrow.endsWith('-')
      ? spell(['subrole', inverse(narrow), inverse(wide)])
      : `${spell(narrow)} ⊑ ${spell(wide)}`,
  chain: (spell, first, second, wide) => `${spell(first)} ∘ ${spell(second)} ⊑ ${wide}`,
  apart: (spell, left, right) => `Disjoint(${spell(left)}, ${spell(right)})`,
  is: (spell, kind, role) => spell(meaningOf(kind, role)),
  member: (_, name, atom) => `${name} : ${atom}`,
  pair: (_, subject, role, object) => `(${subject}, ${object}) : ${role}`,
  value: (_, name, value) => `(${name}, ${quoted(value)}) : u`,
  same: (_, left, right) => `${left} ≡ ${right}`,
  different: (_, left, right) => `{${left}} ⊑ ¬{${right}}`,
});

const restriction = (property) => (spell, role, filler) =>
  `[ owl:onProperty ${spell(role)} ; ${property} ${spell(filler)} ]`;
const cardinality = (property) => (spell, role, filler, count) =>
  restriction(`${property} ${count} ; owl:on${role === 'u' ? 'DataRange' : 'Class'}`)(
    spell,
    role,
    filler,
  );
const statement = (property) => (spell, left, right) =>
  `${spell(left)} ${property} ${spell(right)} .`;

export const inTurtle = speller({
  name: (name) =>
    NAMES[name] ?? (name.endsWith('-') ? `[ owl:inverseOf :${inverse(name)} ]` : `:${name}`),
  one: (_, name) => `[ owl:oneOf (:${name}) ]`,
  literal: (_, value) => `[ owl:oneOf (${quoted(value)}) ]`,
  facet: (_, sign, bound) =>
    `[ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:${FACETS[sign]} ${bound} ]) ]`,
  not: (spell, part) => `[ owl:complementOf ${spell(part)} ]`,
  and: (spell, left, right) => `[ owl:intersectionOf (${spell(left)} ${spell(right)}) ]`,
  or: (spell, left, right) => `[ owl:unionOf (${spell(left)} ${spell(right)}) ]`,
  some: restriction('owl:someValuesFrom'),
  only: restriction('owl:allValuesFrom'),
  min: cardinality('owl:minQualifiedCardinality'),
  max: cardinality('owl:maxQualifiedCardinality'),
  exactly: cardinality('owl:qualifiedCardinality'),
  self: (_, role) => `[ owl:onProperty :${role} ; owl:hasSelf true ]`,
  within: statement('rdfs:subClassOf'),
  equal: statement('owl:equivalentClass'),
  subrole: statement('rdfs:subPropertyOf'),
  apart: statement('owl:propertyDisjointWith'),
  chain: (spell, first, second, wide) =>
    `:${wide} owl:propertyChainAxiom (${spell(first)} ${spell(second)}) .`,
  is: (_, kind, role) => `:${role} a owl:${kind}Property .`,
  member: statement('a'),
  pair: (_, subject, role, object) => `:${subject} :${role} :${object} .`,
  value: (_, name, value) => `:${name} :u ${quoted(value)} .`,
  same: statement('owl:sameAs'),
  different: statement('owl:differentFrom'),
});

// The functional syntax and OWL/XML differ only in how they write these five things.
function structural({ form, entity, literal, counted, facet }) {
  const object = (name) => entity('NamedIndividual', `:${name}`);
  const kindOf = (role) => (role === 'u' ? 'Data' : 'Object');
  const plain =
    (name) =>
    (spell, ...parts) =>
      form(name, ...parts.map(spell));
  const on =
    (name) =>
    (spell, role, ...rest) =>
      plain(kindOf(role) + name)(spell, role, ...rest);
  const counting = (name) => (spell, role, filler, count) =>
    counted(`${kindOf(role)}${name}Cardinality`, count, spell(role), spell(filler));
  function name(text) {
    if (text.endsWith('-')) return form('ObjectInverseOf', name(inverse(text)));
    const kind = /^[A-Z]/.test(text)
      ? 'Class'
      : NAMES[text]
        ? 'Datatype'
        : `${kindOf(text)}Property`;
    return entity(kind, NAMES[text] ?? `:${text}`);
  }
  return speller({
    name,
    one: (_, one) => form('ObjectOneOf', object(one)),
    literal: (_, value) => form('DataOneOf', literal(value)),
    facet: (_, sign, bound) =>
      form('DatatypeRestriction', name('int'), facet(FACETS[sign], literal(bound))),
    not: plain('ObjectComplementOf'),
    and: plain('ObjectIntersectionOf'),
    or: plain('ObjectUnionOf'),
    some: on('SomeValuesFrom'),
    only: on('AllValuesFrom'),
    min: counting('Min'),
    max: counting('Max'),
    exactly: counting('Exact'),
    self: on('HasSelf'),
    within: plain('SubClassOf'),
    equal: plain('EquivalentClasses'),
    subrole: plain('SubObjectPropertyOf'),
    apart: plain('DisjointObjectProperties'),
    chain: (spell, first, second, wide) =>
      form('SubObjectPropertyOf', plain('ObjectPropertyChain')(spell, first, second), name(wide)),
    is: (_, kind, role) => form(`${kind}${kindOf(role)}Property`, name(role)),
    member: (spell, one, concept) => form('ClassAssertion', spell(concept), object(one)),
    pair: (_, from, role, to) =>
      form('ObjectPropertyAssertion', name(role), object(from), object(to)),
    value: (_, one, value) => form('DataPropertyAssertion', name('u'), object(one), literal(value)),
    same: (_, ...both) => form('SameIndividual', ...both.map(object)),
    different: (_, ...both) => form('DifferentIndividuals', ...both.map(object)),
  });
}

const typeOf = (value) => (value === 'x' ? 'xsd:string' : 'xsd:integer');
const inFull = (name) => name.replace(/^(\w*):/, (_, prefix) => PREFIXES[prefix]);

const inFunctional = structural({
  form: (name, ...parts) => `${name}(${parts.join(' ')})`,
  entity: (_, name) => name,
  literal: (value) => `"${value}"^^${typeOf(value)}`,
  counted: (name, ...parts) => `${name}(${parts.join(' ')})`,
  facet: (name, bound) => `xsd:${name} ${bound}`,
});

const tag = (name, attributes, ...parts) =>
  `<owl:${name}${attributes}>${parts.join('')}</owl:${name}>`;

export const inXml = structural({
  form: (name, ...parts) => tag(name, '', ...parts),
  entity: (kind, name) => `<owl:${kind} IRI="${inFull(name)}"/>`,
  literal: (value) => tag('Literal', ` datatypeIRI="${inFull(typeOf(value))}"`, value),
  counted: (name, count, ...parts) => tag(name, ` cardinality="${count}"`, ...parts),
  facet: (name, bound) => tag('FacetRestriction', ` facet="${PREFIXES.xsd}${name}"`, bound),
});

const infix =
  (word) =>
  (spell, left, right, count = '') =>
    `(${spell(left)} ${word} ${count} ${spell(right)})`;
const frame = (kind, section) => (spell, subject, other) =>
  `${kind}: ${spell(subject)} ${section}: ${spell(other)}`;

const inManchester = speller({
  name: (name) => NAMES[name] ?? (name.endsWith('-') ? `inverse (${inverse(name)})` : name),
  one: (_, name) => `{${name}}`,
  literal: (_, value) => `{${quoted(value)}}`,
  facet: (_, sign, bound) => `xsd:integer[${sign} ${bound}]`,
  not: (spell, part) => `(not ${spell(part)})`,
  ...Object.fromEntries('and or some only min max exactly'.split(' ').map((w) => [w, infix(w)])),
  self: (_, role) => `(${role} Self)`,
  within: frame('Class', 'SubClassOf'),
  equal: frame('Class', 'EquivalentTo'),
  subrole: frame('ObjectProperty', 'SubPropertyOf'),
  apart: frame('ObjectProperty', 'DisjointWith'),
  chain: (spell, first, second, wide) =>
    `ObjectProperty: ${wide} SubPropertyChain: ${spell(first)} o ${spell(second)}`,
  is: (spell, kind, role) =>
    frame(role === 'u' ? 'DataProperty' : 'ObjectProperty', 'Characteristics')(spell, role, kind),
  member: frame('Individual', 'Types'),
  pair: (_, subject, role, object) => `Individual: ${subject} Facts: ${role} ${object}`,
  value: (_, name, value) => `Individual: ${name} Facts: u ${quoted(value)}`,
  same: frame('Individual', 'SameAs'),
  different: frame('Individual', 'DifferentFrom'),
});

const lines = (axioms, spell) => `${axioms.map(spell).join('\n')}\n`;

// A whole file, by its extension.
export const DOCUMENTS = {
  dl: (axioms) => lines(axioms, inSymbols),
  ttl: (axioms) => PROLOGUE + lines(axioms, inTurtle),
  ofn: (axioms) => `Prefix(:=<${PREFIXES['']}>)\nOntology(\n${lines(axioms, inFunctional)})`,
  owx: (axioms) => tag('Ontology', ` xmlns:owl="${PREFIXES.owl}"`, lines(axioms, inXml)),
  omn: (axioms) => `Prefix: : <${PREFIXES['']}>\nOntology:\n${lines(axioms, inManchester)}`,
};

const LISP_NAMES = { Thing: '*TOP*', int: '(number)', string: '(string)' };
const LISP_SIGNS = { '>=': 'ge', '>': 'gt', '<=': 'le', '<': 'lt' };
const form =
  (head) =>
  (spell, ...parts) =>
    `(${head} ${parts.map(spell).join(' ')})`;
const counting = (head) => (spell, role, filler, count) =>
  form(`${head} ${count}`)(spell, role, filler);

// For FaCT++.
export const inLisp = speller({
  name: (name) => LISP_NAMES[name] ?? (name.endsWith('-') ? `(inv ${name[0]})` : name),
  // It hangs on a cycle of plain inclusions through a nominal. Nothing is in `Never`.
  one: (_, name) => `(or (one-of ${name}) Never)`,
  literal: (_, value) => (value === 'x' ? '(string x)' : `(number ${value})`),
  facet: (_, sign, bound) => `(${LISP_SIGNS[sign]} (number ${bound}))`,
  not: form('not'),
  and: form('and'),
  or: form('or'),
  some: form('some'),
  only: form('all'),
  min: counting('atleast'),
  max: counting('atmost'),
  exactly: (spell, ...parts) => spell(['and', ['min', ...parts], ['max', ...parts]]),
  self: form('self-ref'),
  within: form('implies_c'),
  equal: (spell, left, right) => spell(['within', left, right]) + spell(['within', right, left]),
  subrole: form('implies_r'),
  apart: form('disjoint_r'),
  chain: (spell, first, second, wide) =>
    `(implies_r ${form('compose')(spell, first, second)} ${wide})`,
  is: (spell, kind, role) =>
    kind === 'InverseFunctional' ? spell(meaningOf(kind, role)) : `(${kind.toLowerCase()} ${role})`,
  member: form('instance'),
  pair: form('related'),
  value: (spell, name, value) => spell(['member', name, ['some', 'u', ['literal', value]]]),
  same: (spell, left, right) => spell(['member', left, ['one', right]]),
  different: (spell, left, right) => spell(['member', left, ['not', ['one', right]]]),
});
