// The prefixes that the public query services of Wikidata and DBpedia declare for every query.
#include "driver/compiler/presets.h"

// Each list holds NAME=IRI and a space for each prefix. C guarantees only 4,095 bytes in a string.
static const char common[] =
    "rdf=http://www.w3.org/1999/02/22-rdf-syntax-ns# rdfs=http://www.w3.org/2000/01/rdf-schema# "
    "owl=http://www.w3.org/2002/07/owl# xsd=http://www.w3.org/2001/XMLSchema# "
    "foaf=http://xmlns.com/foaf/0.1/ dc=http://purl.org/dc/elements/1.1/ "
    "dct=http://purl.org/dc/terms/ prov=http://www.w3.org/ns/prov# schema=http://schema.org/ "
    "skos=http://www.w3.org/2004/02/skos/core# ";

static const char wikidata[] =
    "wd=http://www.wikidata.org/entity/ wds=http://www.wikidata.org/entity/statement/ "
    "wdv=http://www.wikidata.org/value/ wdref=http://www.wikidata.org/reference/ "
    "wdata=http://www.wikidata.org/wiki/Special:EntityData/ "
    "wdt=http://www.wikidata.org/prop/direct/ "
    "wdtn=http://www.wikidata.org/prop/direct-normalized/ "
    "wdno=http://www.wikidata.org/prop/novalue/ p=http://www.wikidata.org/prop/ "
    "ps=http://www.wikidata.org/prop/statement/ psv=http://www.wikidata.org/prop/statement/value/ "
    "psn=http://www.wikidata.org/prop/statement/value-normalized/ "
    "pq=http://www.wikidata.org/prop/qualifier/ pqv=http://www.wikidata.org/prop/qualifier/value/ "
    "pqn=http://www.wikidata.org/prop/qualifier/value-normalized/ "
    "pr=http://www.wikidata.org/prop/reference/ prv=http://www.wikidata.org/prop/reference/value/ "
    "prn=http://www.wikidata.org/prop/reference/value-normalized/ "
    "wikibase=http://wikiba.se/ontology# wdsubgraph=https://query.wikidata.org/subgraph/ "
    "mediawiki=https://www.mediawiki.org/ontology# mwapi=https://www.mediawiki.org/ontology#API/ "
    "bd=http://www.bigdata.com/rdf# bds=http://www.bigdata.com/rdf/search# "
    "gas=http://www.bigdata.com/rdf/gas# hint=http://www.bigdata.com/queryHints# "
    "sesame=http://www.openrdf.org/schema/sesame# fn=http://www.w3.org/2005/xpath-functions# "
    "cc=http://creativecommons.org/ns# geo=http://www.opengis.net/ont/geosparql# "
    "geof=http://www.opengis.net/def/geosparql/function/ "
    "ontolex=http://www.w3.org/ns/lemon/ontolex# ";

static const char dbpedia_to_l[] =
    "=http://dbpedia.org/ontology/ dbo=http://dbpedia.org/ontology/ "
    "res=http://dbpedia.org/resource/ dbr=http://dbpedia.org/resource/ "
    "dbp=http://dbpedia.org/property/ yago=http://dbpedia.org/class/yago/ "
    "dbc=http://dbpedia.org/resource/Category: dbt=http://dbpedia.org/resource/Template: "
    "units=http://dbpedia.org/units/ a=http://www.w3.org/2005/Atom "
    "address=http://schemas.talis.com/2005/address/schema# admin=http://webns.net/mvcb/ "
    "as=http://www.w3.org/ns/activitystreams# atom=http://atomowl.org/ontologies/atomrdf# "
    "aws=http://soap.amazon.com/ b3s=http://b3s.openlinksw.com/ "
    "batch=http://schemas.google.com/gdata/batch bibo=http://purl.org/ontology/bibo/ bif=bif: "
    "bugzilla=http://www.openlinksw.com/schemas/bugzilla# "
    "c=http://www.w3.org/2002/12/cal/icaltzd# "
    "campsite=http://www.openlinksw.com/campsites/schema# cb=http://www.crunchbase.com/ "
    "cc=http://web.resource.org/cc/ content=http://purl.org/rss/1.0/modules/content/ "
    "cv=http://purl.org/captsolo/resume-rdf/0.2/cv# "
    "cvbase=http://purl.org/captsolo/resume-rdf/0.2/base# "
    "dawgt=http://www.w3.org/2001/sw/DataAccess/tests/test-dawg# "
    "dbpedia-wikicompany=http://dbpedia.openlinksw.com/wikicompany/ "
    "digg=http://digg.com/docs/diggrss/ dul=http://www.ontologydesignpatterns.org/ont/dul/DUL.owl "
    "ebay=urn:ebay:apis:eBLBaseComponents enc=http://purl.oclc.org/net/rss_2.0/enc# "
    "exif=http://www.w3.org/2003/12/exif/ns/ fb=http://api.facebook.com/1.0/ "
    "ff=http://api.friendfeed.com/2008/03 fn=http://www.w3.org/2005/xpath-functions/# "
    "freebase=http://rdf.freebase.com/ns/ g=http://base.google.com/ns/1.0 "
    "gb=http://www.openlinksw.com/schemas/google-base# gd=http://schemas.google.com/g/2005 "
    "geo=http://www.w3.org/2003/01/geo/wgs84_pos# geodata=http://sws.geonames.org/ "
    "geonames=http://www.geonames.org/ontology# georss=http://www.georss.org/georss/ "
    "gml=http://www.opengis.net/gml go=http://purl.org/obo/owl/GO# "
    "hlisting=http://www.openlinksw.com/schemas/hlisting/ hoovers=http://wwww.hoovers.com/ "
    "hrev=http://purl.org/stuff/hrev# ical=http://www.w3.org/2002/12/cal/ical# "
    "ir=http://web-semantics.org/ns/image-regions "
    "itunes=http://www.itunes.com/DTDs/Podcast-1.0.dtd ldp=http://www.w3.org/ns/ldp# "
    "lgdt=http://linkedgeodata.org/triplify/ lgv=http://linkedgeodata.org/vocabulary# "
    "link=http://www.xbrl.org/2003/linkbase lod=http://lod.openlinksw.com/ ";

static const char dbpedia_from_m[] =
    "math=http://www.w3.org/2000/10/swap/math# media=http://search.yahoo.com/mrss/ "
    "mesh=http://purl.org/commons/record/mesh/ "
    "meta=urn:oasis:names:tc:opendocument:xmlns:meta:1.0 "
    "mf=http://www.w3.org/2001/sw/DataAccess/tests/test-manifest# "
    "mmd=http://musicbrainz.org/ns/mmd-1.0# mo=http://purl.org/ontology/mo/ "
    "mql=http://www.freebase.com/ nci=http://ncicb.nci.nih.gov/xml/owl/EVS/Thesaurus.owl# "
    "nfo=http://www.semanticdesktop.org/ontologies/nfo/# "
    "ng=http://www.openlinksw.com/schemas/ning# nyt=http://data.nytimes.com/ "
    "oai=http://www.openarchives.org/OAI/2.0/ oai_dc=http://www.openarchives.org/OAI/2.0/oai_dc/ "
    "obo=http://www.geneontology.org/formats/oboInOwl# "
    "office=urn:oasis:names:tc:opendocument:xmlns:office:1.0 ogc=http://www.opengis.net/ "
    "ogcgml=http://www.opengis.net/ont/gml# ogcgs=http://www.opengis.net/ont/geosparql# "
    "ogcgsf=http://www.opengis.net/def/function/geosparql/ "
    "ogcgsr=http://www.opengis.net/def/rule/geosparql/ ogcsf=http://www.opengis.net/ont/sf# "
    "oo=urn:oasis:names:tc:opendocument:xmlns:meta:1.0: "
    "openSearch=http://a9.com/-/spec/opensearchrss/1.0/ opencyc=http://sw.opencyc.org/concept/ "
    "opl=http://www.openlinksw.com/schema/attribution# "
    "opl-gs=http://www.openlinksw.com/schemas/getsatisfaction/ "
    "opl-meetup=http://www.openlinksw.com/schemas/meetup/ "
    "opl-xbrl=http://www.openlinksw.com/schemas/xbrl/ "
    "oplweb=http://www.openlinksw.com/schemas/oplweb# ore=http://www.openarchives.org/ore/terms/ "
    "product=http://www.buy.com/rss/module/productV2/ "
    "protseq=http://purl.org/science/protein/bysequence/ r=http://backend.userland.com/rss2 "
    "radio=http://www.radiopop.co.uk/ rdfa=http://www.w3.org/ns/rdfa# "
    "rdfdf=http://www.openlinksw.com/virtrdf-data-formats# rev=http://purl.org/stuff/rev# "
    "rss=http://purl.org/rss/1.0/ sc=http://purl.org/science/owl/sciencecommons/ "
    "scovo=http://purl.org/NET/scovo# sd=http://www.w3.org/ns/sparql-service-description# "
    "sf=urn:sobject.enterprise.soap.sforce.com sh=http://www.w3.org/ns/shacl# "
    "shsh=http://www.w3.org/ns/shacl-shacl# sioc=http://rdfs.org/sioc/ns# "
    "sioct=http://rdfs.org/sioc/types# skiresort=http://www.openlinksw.com/ski_resorts/schema# "
    "slash=http://purl.org/rss/1.0/modules/slash/ sp=http://spinrdf.org/sp# "
    "spin=http://spinrdf.org/spin# spl=http://spinrdf.org/spl# sql=sql: "
    "stock=http://xbrlontology.com/ontology/finance/stock_market# "
    "twfy=http://www.openlinksw.com/schemas/twfy# umbel=http://umbel.org/umbel# "
    "umbel-ac=http://umbel.org/umbel/ac/ umbel-rc=http://umbel.org/umbel/rc/ "
    "umbel-sc=http://umbel.org/umbel/sc/ uniprot=http://purl.uniprot.org/ "
    "usc=http://www.rdfabout.com/rdf/schema/uscensus/details/100pct/ "
    "v=http://www.openlinksw.com/xsltext/ vcard=http://www.w3.org/2001/vcard-rdf/3.0# "
    "vcard2006=http://www.w3.org/2006/vcard/ns# vi=http://www.openlinksw.com/virtuoso/xslt/ "
    "virt=http://www.openlinksw.com/virtuoso/xslt "
    "virtcxml=http://www.openlinksw.com/schemas/virtcxml# "
    "virtpivot=http://www.openlinksw.com/schemas/virtpivot# "
    "virtrdf=http://www.openlinksw.com/schemas/virtrdf# void=http://rdfs.org/ns/void# "
    "wb=http://www.worldbank.org/ wdrs=http://www.w3.org/2007/05/powder-s# "
    "wf=http://www.w3.org/2005/01/wf/flow# wfw=http://wellformedweb.org/CommentAPI/ "
    "wiki-commons=http://commons.wikimedia.org/wiki/ wikidata=http://www.wikidata.org/entity/ "
    "wikipedia-en=http://en.wikipedia.org/wiki/ xf=http://www.w3.org/2004/07/xpath-functions "
    "xfn=http://gmpg.org/xfn/11# xhtml=http://www.w3.org/1999/xhtml "
    "xhv=http://www.w3.org/1999/xhtml/vocab# xi=http://www.xbrl.org/2003/instance "
    "xml=http://www.w3.org/XML/1998/namespace xn=http://www.ning.com/atom/1.0 "
    "xsl10=http://www.w3.org/XSL/Transform/1.0 xsl1999=http://www.w3.org/1999/XSL/Transform "
    "xslwd=http://www.w3.org/TR/WD-xsl y=urn:yahoo:maps "
    "yago-res=http://yago-knowledge.org/resource/ yt=http://gdata.youtube.com/schemas/2007 "
    "zem=http://s.zemanta.com/ns# ";

// dbpedia-de: is http://de.dbpedia.org/resource/, and so on.
static const char dbpedia_chapters[] =
    "af als an ar az bar be be-x-old bg br ca commons cs cy da de dsb el eo es et eu fa fi fr frr "
    "fy ga gd gl he hr hsb hu id ie io is it ja ka kk ko ku la lb lmo lt lv mk mr ms nah nds nl "
    "nn no nov oc os pam pl pms pnb pt ro ru sh simple sk sl sq sr sv sw th tr ug uk vi vo war "
    "wikidata yo zh zh-min-nan ";

static void offer(Arena *arena, Prologue *prologue, const char *list) {
    for (Text rest = text_of(list); rest.length;) {
        Text iri = text_split(&rest, ' ');
        Text name = text_split(&iri, '=');
        prologue_offer(arena, prologue, name, iri);
    }
}

void preset_wikidata(Arena *arena, Prologue *prologue) {
    offer(arena, prologue, wikidata);
    offer(arena, prologue, common);
}

void preset_dbpedia(Arena *arena, Prologue *prologue) {
    offer(arena, prologue, dbpedia_to_l);
    offer(arena, prologue, dbpedia_from_m);
    offer(arena, prologue, common);
    for (Text rest = text_of(dbpedia_chapters); rest.length;) {
        Text code = text_split(&rest, ' ');
        prologue_offer(
            arena, prologue, text_join(arena, TEXT("dbpedia-"), code),
            text_format(arena, "http://%.*s.dbpedia.org/resource/", TEXT_ARGUMENTS(code)));
    }
}
