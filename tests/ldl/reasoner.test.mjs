// The reasoner and the rewritings against FaCT++, on random knowledge bases. SEEDS=1-1000 picks them.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';
import * as fact from './fact.mjs';
import { OBJECTS, ROLES, generate, inSymbols, inTurtle } from './knowledge.mjs';
import * as konclude from './konclude.mjs';
import { PROLOGUE, askOxigraph, parseQuads } from '../lib/answers.mjs';
import { call, output, scratchFolder } from '../lib/squallc.mjs';

const [first, last = first] = (process.env.SEEDS ?? '1-100').split('-').map(Number);
const folder = scratchFolder();

function save(name, lines) {
  writeFileSync(
    join(folder, name),
    `${name.endsWith('.ttl') ? PROLOGUE : ''}${lines.join('\n')}\n`,
  );
  return join(folder, name);
}

// A question has a program, and for each object the concept of its being an answer.
function questionsOf({ queries }, seed) {
  const subject = OBJECTS[seed % OBJECTS.length];
  const projection = (role) => ({
    program: `${subject}.${inSymbols(role)}`,
    query: 'Thing',
    test: (name) => [subject, ['some', role, ['one', name]]],
  });
  const instances = (query) => ({
    program: `query ${inSymbols(query)}`,
    query,
    test: (name) => [name, query],
  });
  return [...queries.map(instances), ...ROLES.map(projection)];
}

// Adds the `answers`, which are null for a query that is not satisfiable.
function judged({ satisfiable }, base, questions) {
  const denial = ([name, concept]) => ['and', ['one', name], ['not', concept]];
  const denials = questions.flatMap(({ test }) => OBJECTS.map(test).map(denial));
  const open = satisfiable([...base.axioms, ...base.facts], denials);
  const queries = questions.map(({ query }) => query);
  const allowed = open && satisfiable(base.axioms, queries);
  return (
    open &&
    questions.map((question, i) => ({
      ...question,
      answers: allowed[i] ? OBJECTS.filter((_, j) => !open[i * OBJECTS.length + j]) : null,
    }))
  );
}

// In turn in each notation. Every object is declared, and the data role.
function saveAxioms(axioms, seed) {
  const all = [
    ...axioms,
    ...OBJECTS.map((name) => ['within', ['one', name], 'Thing']),
    ['within', ['some', 'u', 'int'], 'Thing'],
  ];
  return seed % 4 < 2 ? save('base.dl', all.map(inSymbols)) : save('base.ttl', all.map(inTurtle));
}

const namesIn = (text) => [...text.matchAll(/example\.org\/(\w+)>/g)].map(([, name]) => name);

// One run answers all the questions, as a list of lists.
function run(options, questions) {
  const input = questions.reduceRight((rest, { program }) => `cons (${program}) (${rest})`, 'nil');
  const rows = output(['run', '-x', 'ldl', ...options], { input }).split('\n');
  return rows.slice(1, -1).map(namesIn);
}

function checkRuns(base, questions, seed) {
  const allowed = questions.filter(({ answers }) => answers);
  const data = save('facts.ttl', base.facts.map(inTurtle));
  // No name has a rewriting beside this axiom, which says nothing of the others.
  for (const more of [[], [['within', 'Unused', ['one', 'a']]]]) {
    const found = run(
      ['--kb', saveAxioms([...base.axioms, ...more], seed), '--data', data],
      allowed,
    );
    const label = (answers, i) => `${allowed[i].program}: ${answers}`;
    assert.deepEqual(
      found.map(label),
      allowed.map(({ answers }, i) => label(answers, i)),
    );
  }
}

// The question itself, and for a query also a type case of one object.
function programsOf({ program, query, answers }, seed) {
  const object = OBJECTS[seed % OBJECTS.length];
  const typeCase = `(λ(x : ⊤). case x of type ${inSymbols(query)} as y -> y default none) ${object}`;
  const hasCase = answers && program.startsWith('query');
  return [
    { program, answers },
    ...(hasCase
      ? [{ program: typeCase, answers: [answers.includes(object) ? object : 'none'] }]
      : []),
  ];
}

// Gives the number of pure rewritings.
function checkRewritings(base, questions, seed) {
  const programs = questions.flatMap((question) => programsOf(question, seed));
  const input = programs.map(({ program }) => program).join('\n');
  const options = [
    '-x',
    'ldl',
    '--lines',
    '--emit',
    'sparql',
    '--kb',
    saveAxioms(base.axioms, seed),
  ];
  const lines = call(options, { input }).out.split('\n');
  const quads = parseQuads(base.facts.map(inTurtle).join('\n'));
  return programs.filter(({ program, answers }, i) => {
    const message = `${program}: ${lines[i]}`;
    assert.equal(/not satisfiable/.test(lines[i]), !answers, message);
    if (/not satisfiable|needs the runtime/.test(lines[i])) return false;
    assert.deepEqual(namesIn(askOxigraph(lines[i], quads).join()), answers, message);
    return true;
  }).length;
}

function checkInconsistent(base, seed) {
  const kb = saveAxioms([...base.axioms, ...base.facts], seed);
  assert.match(call(['-x', 'ldl', '--kb', kb, '-e', 'true']).err, /error: .* is inconsistent/);
}

function check(judge, base, seed, counts) {
  const questions = judged(judge, base, questionsOf(base, seed));
  if (!questions) checkInconsistent(base, seed);
  else checkRuns(base, questions, seed);
  counts.pure += questions ? checkRewritings(base, questions, seed) : 0;
  counts.inconsistent += !questions;
  counts.questions += questions?.length ?? 0;
}

// FaCT++ errs or hangs on a few bases, none among the first hundred. Konclude then decides.
function checkSeed(seed, counts) {
  const base = generate(seed);
  try {
    check(fact, base, seed, counts);
  } catch (error) {
    const text = [...base.axioms, ...base.facts].map(inSymbols).join('\n');
    try {
      check(konclude, base, seed, counts);
    } catch (second) {
      const message = `seed ${seed}:\n${text}\nFaCT++: ${error.message}\nKonclude: ${second.message}`;
      throw new Error(message, { cause: second });
    }
    counts.seedsForKonclude.push(seed);
  }
}

test('the reasoner and every pure rewriting give the answers of another reasoner', (context) => {
  const counts = { inconsistent: 0, questions: 0, pure: 0, seedsForKonclude: [] };
  for (let seed = first; seed <= last; seed++) checkSeed(seed, counts);
  context.diagnostic(JSON.stringify(counts));
  assert.ok(last - first < 50 || counts.pure > counts.questions / 4, 'too few rewritings are pure');
});
