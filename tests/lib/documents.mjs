// Small documents in each syntax, for the tests of the readers and as seeds for their fuzzers. Each
// row is a title, the document, and its quads in TriG. The base is http://example.org/a/b?c.
const CONTEXT = { '@vocab': 'http://example.org/', xsd: 'http://www.w3.org/2001/XMLSchema#' };
const json = (context, body) =>
  JSON.stringify({ '@context': { ...CONTEXT, ...context }, '@id': '/s', ...body });

export const JSON_LD = [
  [
    'types, nodes and relative IRIs',
    json({}, { '@type': ['A', 'B'], p: [{ q: 'x' }, { '@id': '#f' }, null] }),
    ':s a :A, :B ; :p [ :q "x" ], <http://example.org/a/b?c#f> .',
  ],
  [
    'numbers keep their digits',
    '{"@id": "/s", "http://example.org/p": [9007199254740993, -0, 2.50, 1e3, 1e21, 0.000001, true]}',
    ':s :p 9007199254740993, 0, 2.5E0, 1000, 1.0E21, 1.0E-6, true .',
  ],
  [
    'coercion',
    json(
      { p: { '@type': '@id' }, q: { '@type': '@vocab' }, r: { '@type': 'xsd:double' } },
      { p: 'x', q: 'x', r: 5 },
    ),
    ':s :p <http://example.org/a/x> ; :q :x ; :r 5.0E0 .',
  ],
  [
    'languages',
    json(
      { '@language': 'en', q: { '@language': null }, r: { '@container': '@language' } },
      { p: ['a', { '@value': 'b' }], q: 'c', r: { de: ['d'], '@none': 'e' } },
    ),
    ':s :p "a"@en, "b" ; :q "c" ; :r "d"@de, "e" .',
  ],
  [
    'lists',
    json(
      { p: { '@container': '@list' } },
      { p: [1, [2], []], q: { '@list': [] }, r: { '@set': [3] } },
    ),
    ':s :p (1 (2) ()) ; :q () ; :r 3 .',
  ],
  [
    'reverse properties',
    json(
      { back: { '@reverse': 'p' } },
      { back: { '@id': '/t' }, '@reverse': { q: { '@id': '/u' }, back: { '@id': '/v' } } },
    ),
    ':t :p :s . :u :q :s . :s :p :v .',
  ],
  [
    'graphs',
    json(
      { q: { '@container': ['@graph', '@id'] } },
      { '@graph': { '@id': '/t', p: 1 }, q: { '/g': { '@id': '/u', p: 2 } } },
    ),
    ':s :q :g . :s { :t :p 1 } :g { :u :p 2 }',
  ],
  [
    'maps',
    json(
      {
        p: { '@container': '@type' },
        q: { '@container': '@id' },
        r: { '@container': '@index', '@index': 'key' },
      },
      { p: { A: '/t' }, q: { '/u': { n: 1 } }, r: { k: { '@id': '/v' } } },
    ),
    ':s :p :t ; :q :u ; :r :v . :t a :A . :u :n 1 . :v :key "k" .',
  ],
  [
    'a context of a property propagates, and one of a type does not',
    json(
      {
        p: { '@context': { n: 'http://example.org/inner' } },
        A: { '@context': { m: 'http://example.org/own' } },
      },
      { '@type': 'A', m: 1, p: { m: 2, q: { n: 3 } } },
    ),
    ':s a :A ; :own 1 ; :p [ :m 2 ; :q [ :inner 3 ] ] .',
  ],
  [
    'aliases, nesting and inclusion',
    json(
      { '@version': 1.1, id: '@id', more: '@nest', hidden: null },
      { more: { p: { id: '_:a b' } }, hidden: 1, '@included': [{ id: '_:a b', q: 1 }] },
    ),
    ':s :p [ :q 1 ] .',
  ],
  [
    'a JSON literal is canonical',
    json({ p: { '@type': '@json' } }, { p: { b: [1.5, 1e21, null], a: 'é\n' } }),
    String.raw`:s :p '{"a":"é\\n","b":[1.5,1e+21,null]}'^^rdf:JSON .`,
  ],
  [
    'escapes',
    String.raw`[{"@id": "\/s", "http://example.org/p": "\ud83d\ude00\u0041\t"}]`,
    String.raw`:s :p "😀A\t" .`,
  ],
];

const EX = 'prefix="ex: http://example.org/"';

export const PAGES = [
  [
    'chaining and hanging relations',
    `<div ${EX} about=/s rel=ex:p><span about=/t property=ex:n>1</span><i typeof=ex:A></i></div><p ${EX} about=/s rev=ex:q><b property=ex:n>2</b>`,
    ':s :p :t, [ a :A ] . :t :n "1" . [ :q :s ; :n "2" ] .',
  ],
  [
    'lists',
    `<p ${EX} about=/s><b property=ex:p inlist>a</b><a rel=ex:p inlist href=/t></a><i rel=ex:q inlist></i>`,
    ':s :p ("a" :t) ; :q () .',
  ],
  [
    'the initial context, and a base with a query',
    '<meta property=dcat:keyword content=k><a rel="license nofollow" href=/t></a>',
    '<http://example.org/a/b?c> <http://www.w3.org/ns/dcat#keyword> "k" ; <http://www.w3.org/1999/xhtml/vocab#license> :t .',
  ],
  [
    'times, languages and markup',
    `<p ${EX} about=/s lang=de><time property=ex:p>2020-05</time><time property=ex:p datetime=bald></time><i property=ex:q datatype=rdf:HTML>a<br>b</i>`,
    ':s :p "2020-05"^^xsd:gYearMonth, "bald"@de ; :q "a<br>b"^^rdf:HTML .',
  ],
  [
    'property copying',
    `<body ${EX}><p about=/s><link property=rdfa:copy href=#it></p><p resource=#it typeof=rdfa:Pattern><b property=ex:p>x</b></p>`,
    ':s :p "x" .',
  ],
  [
    'misnested tags, tables and templates',
    `<table ${EX} about=/s><tr><td><b property=ex:p>x<i>y</b>z</i></table><template><p about=/t property=rdfs:label>no</p></template>`,
    ':s :p "xy" .',
  ],
  [
    'SVG and MathML with the names of HTML',
    `<p ${EX} about=/s property=ex:p>x</p><table><svg>y<select>z<desc><select></table><table><math><mi><![CDATA[a]]>b`,
    ':s :p "x" .',
  ],
  [
    'CDATA stays in the values of a page with a table',
    `<table ${EX} about=/s property=ex:p content="<![CDATA["></table><script type=application/ld+json>{"@id": "/s", "http://example.org/q": "<![CDATA["}</script>`,
    ':s :p "<![CDATA[" ; :q "<![CDATA[" .',
  ],
  [
    'in XHTML an element may close itself',
    `<?xml version="1.0"?><html ${EX}><script src="a"/><body about="/s"><span rel="ex:p" title="/>" resource="/t"/><b property="ex:q">x<br/></b></body></html>`,
    ':s :p :t ; :q "x" .',
  ],
  [
    "a script's warning before the page",
    `Warning: oops\n<html><p ${EX} about=/s property=ex:p>x`,
    ':s :p "x" .',
  ],
  [
    'microdata',
    `<div itemscope itemid=/s itemtype=http://example.org/A itemref=far><a itemprop="p q" href=/t></a><meter itemprop=n value=3></meter>
      <p itemprop=r itemscope lang=en><span itemprop=n content=c>no</span><time itemprop=http://example.org/d datetime=2020-01-02></time></p>
      <link itemprop-reverse=p href=/u></div><b id=far itemprop=m>far</b>`,
    ':s a :A ; :p :t ; :q :t ; :n 3 ; :m "far" ; :r [ :n "c"@en ; :d "2020-01-02"^^xsd:date ] . :u :p :s .',
  ],
  [
    'items that refer to each other',
    '<p id=a itemscope itemid=/s itemtype=http://example.org/A itemprop=p itemref=b></p><p id=b itemscope itemid=/t itemprop=q itemref=a></p>',
    ':s a :A ; :q :t . :t :p :s .',
  ],
  [
    'scripts share their labels and the base of the page',
    `<base href=/d/><script type="application/ld+json">{"@id": "_:x", "http://example.org/p": {"@id": "e"}}</script><script>{"@id": 1}</script>
      <script type="Application/LD+JSON; charset=utf-8">{"@id": "_:x", "http://example.org/q": "<b>&amp;"}</script>`,
    '[ :p <http://example.org/d/e> ; :q "<b>&amp;" ] .',
  ],
];

export const rdfXml = (inside, doctype = '') =>
  `${doctype}<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/">${inside}</rdf:RDF>`;

export const RDF_XML = [
  [
    'attributes have the language in scope',
    rdfXml(
      '<e:A rdf:about="/s" xml:lang="de" e:p="Haus" rdf:type="/B"><e:q e:p="Hof"/><e:r xml:lang="">x</e:r></e:A>',
    ),
    ':s a :A, :B ; :p "Haus"@de ; :q [ :p "Hof"@de ] ; :r "x" .',
  ],
  [
    'bases, IDs and reification',
    rdfXml(
      '<rdf:Description rdf:about=""><e:p rdf:ID="i" xml:base="/d" rdf:resource="#f"/></rdf:Description>',
    ),
    `<http://example.org/a/b?c> :p <http://example.org/d#f> . <http://example.org/d#i> a rdf:Statement ;
      rdf:subject <http://example.org/a/b?c> ; rdf:predicate :p ; rdf:object <http://example.org/d#f> .`,
  ],
  [
    'collections, members and resources',
    rdfXml(`<rdf:Seq rdf:about="/s"><rdf:li rdf:nodeID="n"/><rdf:li rdf:parseType="Resource"><e:p/></rdf:li><!-- c -->
      <e:q rdf:parseType="Collection"><e:A rdf:nodeID="n"/><rdf:Description rdf:about="/t"/></e:q></rdf:Seq>`),
    ':s a rdf:Seq ; rdf:_1 _:n ; rdf:_2 [ :p "" ] ; :q (_:n :t) . _:n a :A .',
  ],
  [
    'entities and CDATA',
    rdfXml(
      '<e:A rdf:about="&e;s"><e:p rdf:datatype="&e;T">a<![CDATA[<]]>&e;</e:p></e:A>&node;',
      `<!DOCTYPE rdf:RDF [<!ENTITY e "http://example.org/"><!ENTITY node "<B xmlns='http://example.org/'/>">]>`,
    ),
    ':s a :A ; :p "a<http://example.org/"^^:T . [] a :B .',
  ],
  [
    'an XML literal is canonical',
    rdfXml(
      '<e:A rdf:about="/s"><e:p rdf:parseType="Literal">a &lt; <e:b z="&quot;" a="1"><e:c/></e:b></e:p></e:A>',
    ),
    `:s a :A ; :p 'a &lt; <e:b xmlns:e="http://example.org/" a="1" z="&quot;"><e:c></e:c></e:b>'^^rdf:XMLLiteral .`,
  ],
  [
    'a root that is a node',
    '<A xmlns="http://example.org/" xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" r:about="/s"><p>x</p></A>',
    ':s a :A ; :p "x" .',
  ],
];

// Each spoils just its own triple in a fetched document.
export const BAD_TRIPLES = [
  '<a:s> <a:p> <a:b c> .',
  '<a:"s"> <a:p> 1 .',
  '<a:s> <a:p> "x"@en_GB .',
  String.raw`<a:s> <a:p> "C:\windows"^^<a:T> .`,
  String.raw`<a:s> <a:p> "\uD83D" .`,
  '<a:s> <a:p> "x"^^<a:b|c> .',
  '<#s> <a:p> "say "hi"" .',
  '<#s> <a:p> "two\nlines" .',
  '<a:s> undeclared:p 1 .',
  '@prefix d: <a:> . d:s d:p d:Bleak_House_(novel) .',
];
