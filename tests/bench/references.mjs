// Sentences about the graph of graph.mjs, each with a query tuned on both engines. The queries are
// model-written. Each means what its sentence means on any data, so none assumes that a property
// has one value. Where a ranking may tie, only the numbers of rows are compared.
export const REFERENCES = [
  // Counts
  {
    sentence: 'How many person-s have an email?',
    query: 'SELECT (COUNT(DISTINCT ?x) AS ?n) { ?x :email ?e ; a :person }',
  },
  {
    sentence: 'Which person is an author of at least 20 publication-s?',
    query: `SELECT ?x {
      { SELECT ?x { ?p :author ?x ; a :publication } GROUP BY ?x HAVING (COUNT(*) >= 20) }
      ?x a :person }`,
  },
  {
    sentence: 'Which person whose city is city7 is an author of at most 1 publication?',
    query: `SELECT ?x { ?x :city :city7 ; a :person
      OPTIONAL { ?x :city :city7 . ?p :author ?x ; a :publication } }
      GROUP BY ?x HAVING (COUNT(?p) <= 1)`,
  },
  {
    sentence: 'Which publication whose year is 2001 has exactly 3 author-s?',
    query: `SELECT ?p { ?p :year 2001 ; a :publication ; :author ?x }
      GROUP BY ?p HAVING (COUNT(*) = 3)`,
  },
  {
    sentence: 'What is the number of publication-s per year?',
    query: 'SELECT (COUNT(*) AS ?n) ?y { ?p a :publication ; :year ?y } GROUP BY ?y',
  },
  {
    sentence: 'What is the average age of the person-s per city?',
    query: 'SELECT (AVG(?a) AS ?m) ?c { ?x a :person ; :city ?c ; :age ?a } GROUP BY ?c',
  },
  // Universals
  {
    sentence: 'For which city X, every person whose city is X know-s a person?',
    query: `SELECT ?c { ?c a :city
      MINUS { ?x :city ?c ; a :person MINUS { ?x :know ?y . ?y a :person } } }`,
  },
  {
    sentence:
      'Which publication whose topic is topic5 has author only person-s that have an email?',
    query: `SELECT ?p { ?p :topic :topic5 ; a :publication FILTER NOT EXISTS {
      ?p :author ?x FILTER NOT EXISTS { ?x a :person ; :email ?e } } }`,
  },
  {
    sentence: 'Whether every publication has an author?',
    query: 'ASK { FILTER NOT EXISTS { ?p a :publication FILTER NOT EXISTS { ?p :author ?x } } }',
  },
  {
    sentence:
      'For which person X whose city is city3, every publication whose author is X has a year greater than 1990?',
    query: `SELECT ?x { ?x :city :city3 ; a :person FILTER NOT EXISTS {
      ?p :author ?x FILTER EXISTS { ?p a :publication }
      FILTER NOT EXISTS { ?p :year ?y FILTER (?y > 1990) } } }`,
  },
  // Negation
  {
    sentence: 'Which person whose age is 30 has no email?',
    query: 'SELECT ?x { ?x :age 30 ; a :person FILTER NOT EXISTS { ?x :email ?e } }',
  },
  {
    sentence: 'How many person-s are an author of no publication?',
    query: 'SELECT (COUNT(*) AS ?n) { ?x a :person MINUS { ?p :author ?x ; a :publication } }',
  },
  {
    sentence: 'Which publication whose year is 2010 is not cite-ed by a publication?',
    query: `SELECT ?p { ?p :year 2010 ; a :publication
      FILTER NOT EXISTS { ?q :cite ?p FILTER EXISTS { ?q a :publication } } }`,
  },
  {
    sentence: 'Which person whose city is city9 know-s no person whose age is greater than 60?',
    query: `SELECT ?x { ?x :city :city9 ; a :person
      MINUS { ?x :city :city9 ; :know ?y . ?y a :person ; :age ?a FILTER (?a > 60) } }`,
  },
  {
    sentence: 'Which person whose city is city2 has no email or has age 40?',
    query: `SELECT ?x { ?x :city :city2 ; a :person
      FILTER (NOT EXISTS { ?x :email ?e } || EXISTS { ?x :age 40 }) }`,
  },
  // Rankings
  {
    sentence: 'Who is the author of the most publication-s?',
    query: `SELECT ?x { ?p :author ?x ; a :publication }
      GROUP BY ?x ORDER BY DESC(COUNT(*)) LIMIT 1`,
  },
  {
    sentence: 'Which person has the highest age?',
    query: 'SELECT ?x { ?x a :person ; :age ?a } ORDER BY DESC(?a) LIMIT 1',
    mayTie: true,
  },
  {
    sentence: 'Which publication-s whose topic is topic3 have the 10 latest year?',
    query: `SELECT DISTINCT ?p { ?p :topic :topic3 ; a :publication ; :year ?y }
      ORDER BY DESC(?y) LIMIT 10`,
    mayTie: true,
  },
  {
    sentence: 'What is the title of the publication that is cite-ed by the most publication-s?',
    query: `SELECT ?t {
      { SELECT ?p { ?q :cite ?p ; a :publication . ?p a :publication }
        GROUP BY ?p ORDER BY DESC(COUNT(*)) LIMIT 1 }
      ?p :title ?t }`,
    mayTie: true,
  },
  {
    sentence: 'Which city whose country is country4 is the city of the most person-s?',
    query: `SELECT ?c { ?c :country :country4 ; a :city . ?x :city ?c ; a :person }
      GROUP BY ?c ORDER BY DESC(COUNT(*)) LIMIT 1`,
    mayTie: true,
  },
];
