// The reasoner and the rewritings against FaCT++ and Konclude, on random knowledge bases.
// SEEDS=1-1000 picks them.
//
// Each of squallc's answers is a claim that some concept is satisfiable, or is not. FaCT++ judges
// them all. Konclude takes a process for each, and so judges one of each base, and any that FaCT++
// disputes. A claim fails if a judge disputes it and neither upholds it.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';
import * as fact from './fact.mjs';
import { OBJECTS, ROLES, generate } from './knowledge.mjs';
import * as konclude from './konclude.mjs';
import { DOCUMENTS, fitsSymbols, inSymbols, inTurtle } from './spellings.mjs';
import { askOxigraph, parseQuads } from '../lib/answers.mjs';
import { call, scratchFolder } from '../lib/squallc.mjs';

const [first, last = first] = (process.env.SEEDS ?? '1-40').split('-').map(Number);
const folder = scratchFolder();

// Shares of the bases.
const MOST_DISAGREEMENTS = 0.05;
const MOST_UNJUDGED = 0.15;
const MOST_REFUSED = 0.01;
const MOST_DISPUTES = 4; // of one base, that Konclude is asked about

// The claims that both judges get wrong, by seed, each with its proof.
const JUDGES_ERR = {
  168: 'query ¬(u max 1 {"x"}) is satisfiable is false', // no two values are both "x"
  714: 'consistent is false', // (b, c) and (c, b) are both in s, which is disjoint from its inverse
  724: 'query ≥2 u.{1} is satisfiable is false', // no two values are both 1
  936: 'query ≥2 u.{1} is satisfiable is false', // likewise
};

function save(name, extension, axioms) {
  const path = join(folder, `${name}.${extension}`);
  writeFileSync(path, DOCUMENTS[extension](axioms));
  return path;
}

// In turn in each syntax. Every object and role is declared.
function saveAxioms(axioms, seed) {
  const all = [
    ...axioms,
    ...OBJECTS.map((name) => ['within', ['one', name], 'Thing']),
    ...['r', 's', 't'].map((role) => ['within', ['some', role, 'A'], 'Thing']),
    ['within', ['some', 'u', 'int'], 'Thing'],
  ];
  const extension = Object.keys(DOCUMENTS)[seed % 5];
  return save('base', extension === 'dl' && !all.every(fitsSymbols) ? 'ttl' : extension, all);
}

// A question has a program, and for each object the concept of its not being an answer.
function questionsOf({ queries }, seed) {
  const subject = OBJECTS[seed % OBJECTS.length];
  const denial = (name, concept) => ['and', ['one', name], ['not', concept]];
  const projection = (role) => ({
    program: `${subject}.${inSymbols(role)}`,
    denial: (name) => denial(subject, ['some', role, ['one', name]]),
  });
  const instances = (query) => ({
    program: `query ${inSymbols(query)}`,
    query,
    denial: (name) => denial(name, query),
  });
  return [...queries.map(instances), ...ROLES.map(projection)];
}

const namesIn = (text) => [...text.matchAll(/example\.org\/(\w+)>/g)].map(([, name]) => name);

class LimitMet extends Error {}

function squallc(args, input) {
  const result = call([...args, '-x', 'ldl'], { input });
  if (/--max-(work|model)/.test(result.err + result.out.replace(/.*needs the runtime.*/g, '')))
    throw new LimitMet();
  return result;
}

// Adds `sparql`, of the question and of a type case of one object, and `isRefused`.
function translated(base, questions, seed) {
  const object = OBJECTS[seed % OBJECTS.length];
  const typeCase = ({ query }) =>
    `(λ(x : ⊤). case x of type ${inSymbols(query ?? 'Thing')} as y -> y default none) ${object}`;
  const input = questions.flatMap((one) => [one.program, typeCase(one)]).join('\n');
  const options = ['--lines', '--emit', 'sparql', '--kb', saveAxioms(base.axioms, seed)];
  const lines = squallc(options, input).out.split('\n');
  return questions.map((question, i) => ({
    ...question,
    object,
    sparql: lines.slice(2 * i, 2 * i + (question.query ? 2 : 1)),
    isRefused: /not satisfiable/.test(lines[2 * i]),
  }));
}

// One run answers all the questions, as a list of lists. Null if it finds a contradiction.
function run(axioms, base, questions, seed) {
  const input = questions.reduceRight((rest, { program }) => `cons (${program}) (${rest})`, 'nil');
  const files = ['--kb', saveAxioms(axioms, seed), '--data', save('facts', 'ttl', base.facts)];
  const { status, out, err } = squallc(['run', '--exact', ...files], input);
  if (/error: .* inconsistent.*\n[^]*help: th/.test(err)) return null;
  assert.equal(status, 0, err);
  return out.split('\n').slice(1, -1).map(namesIn);
}

// Gives the number of pure rewritings.
function checkRewritings(base, questions, answers) {
  const quads = parseQuads(base.facts.map(inTurtle).join('\n'));
  const checks = questions.flatMap(({ program, sparql, object }, i) => {
    const expected = [answers[i], [answers[i].includes(object) ? object : 'none']];
    return sparql.map((text, j) => ({
      text,
      expected: expected[j],
      message: `${program}: ${text}`,
    }));
  });
  const pure = checks.filter(({ text }) => !/needs the runtime/.test(text));
  for (const { text, expected, message } of pure)
    assert.deepEqual(namesIn(askOxigraph(text, quads).join()), expected, message);
  return pure.length;
}

// Both judges allow a loop on an asymmetric role, unless they are told that it has none.
const withConsequence = (axiom) =>
  axiom[1] === 'Asymmetric' ? [axiom, ['is', 'Irreflexive', axiom[2]]] : [axiom];

// The first claim is that the axioms are consistent.
function judge(stated, claims, counts, { seed, takesSample }) {
  const axioms = stated.flatMap(withConsequence);
  const verdicts = fact.verdicts(
    axioms,
    claims.slice(1).map(({ concept }) => concept),
  );
  const disputed = claims.filter(({ truth }, i) => verdicts[i] === !truth);
  const entailed = claims.filter(({ truth }) => !truth);
  const pool = seed % 8 < 4 && entailed.length ? entailed : claims;
  const sample = takesSample ? [pool[(7 * seed) % pool.length]] : [];
  const unjudged = verdicts.length < claims.length && !disputed.length;
  let disagrees = false;
  for (const claim of disputed.length ? disputed.slice(0, MOST_DISPUTES) : sample) {
    const both = [verdicts[claims.indexOf(claim)], konclude.verdict(axioms, claim.concept)];
    const message = `${claim.text}: FaCT++ says ${both[0]}, and Konclude ${both[1]}`;
    const isUpheld = both.includes(claim.truth) || JUDGES_ERR[seed] === claim.text;
    assert.ok(isUpheld || !both.includes(!claim.truth), message);
    disagrees ||= both.includes(true) && both.includes(false);
  }
  counts.claims += Math.min(verdicts.length, claims.length);
  counts.disagreements += disagrees;
  counts.unjudged += unjudged;
}

const consistency = (truth) => ({ truth, text: `consistent is ${truth}` });

function check(base, seed, counts) {
  const all = translated(base, questionsOf(base, seed), seed);
  const questions = all.filter(({ isRefused }) => !isRefused);
  // No name has a rewriting beside this axiom, which says nothing of the others.
  const answers = run([...base.axioms, ['within', 'Unused', ['one', 'a']]], base, questions, seed);
  const whole = [...base.axioms, ...base.facts];
  counts.inconsistent += !answers;
  if (!answers) return judge(whole, [consistency(false)], counts, { seed, takesSample: true });

  const denials = questions.flatMap(({ program, denial }, i) =>
    OBJECTS.map((name) => {
      const truth = !answers[i].includes(name);
      return { concept: denial(name), truth, text: `${program} lacks ${name} is ${truth}` };
    }),
  );
  judge(whole, [consistency(true), ...denials], counts, { seed, takesSample: true });
  const queries = all
    .filter(({ query }) => query)
    .map(({ query, isRefused, program }) => ({
      concept: query,
      truth: !isRefused,
      text: `${program} is satisfiable is ${!isRefused}`,
    }));
  judge(base.axioms, [consistency(true), ...queries], counts, { seed });

  const labelled = (lists) => lists.map((list, i) => `${questions[i].program}: ${list}`);
  assert.deepEqual(labelled(run(base.axioms, base, questions, seed)), labelled(answers));
  counts.pure += checkRewritings(base, questions, answers);
  counts.questions += questions.length;
}

test('the reasoner and every pure rewriting give the answers of other reasoners', (context) => {
  const counts = { inconsistent: 0, questions: 0, claims: 0, pure: 0 };
  Object.assign(counts, { disagreements: 0, unjudged: 0, refused: 0 });
  const failures = [];
  for (let seed = first; seed <= last; seed++) {
    const base = generate(seed);
    try {
      check(base, seed, counts);
    } catch (error) {
      const text = [...base.axioms, ...base.facts].map(inSymbols).join('\n');
      if (error instanceof LimitMet) context.diagnostic(`seed ${seed} meets a limit`);
      else failures.push(`seed ${seed}: ${error.message}\n${text}`);
      counts.refused += error instanceof LimitMet;
    }
  }
  context.diagnostic(JSON.stringify(counts));
  assert.equal(failures.join('\n\n'), '');
  const atMost = (share) => Math.ceil(share * (last - first + 1));
  assert.ok(counts.disagreements <= atMost(MOST_DISAGREEMENTS), 'the judges disagree too often');
  assert.ok(counts.unjudged <= atMost(MOST_UNJUDGED), 'FaCT++ gives up too often');
  assert.ok(counts.refused <= atMost(MOST_REFUSED), 'too many bases meet a limit');
  assert.ok(last - first < 30 || counts.pure > counts.questions / 4, 'too few rewritings are pure');
});
