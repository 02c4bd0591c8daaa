// Answers SPARQL with Jena. Each input line is a kind, N-Quads and a request, with tabs between
// them; each output line is the answer. All but the kind are in Base64.
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.QueryExecutionFactory;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.query.Syntax;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.update.UpdateAction;
import org.apache.jena.update.UpdateFactory;

public class Judge {
    static String decode(String text) {
        return new String(Base64.getDecoder().decode(text), StandardCharsets.UTF_8);
    }

    static void answer(String kind, String data, String request, ByteArrayOutputStream out) {
        Dataset dataset = DatasetFactory.createTxnMem();
        RDFParser.fromString(data).lang(Lang.NQUADS).parse(dataset);
        if (kind.equals("update")) {
            UpdateAction.execute(UpdateFactory.create(request, Syntax.syntaxSPARQL_11), dataset);
            RDFDataMgr.write(out, dataset, Lang.NQUADS);
            return;
        }
        Query query = QueryFactory.create(request, Syntax.syntaxSPARQL_11);
        try (QueryExecution execution = QueryExecutionFactory.create(query, dataset)) {
            if (query.isAskType())
                out.writeBytes(("{\"boolean\":" + execution.execAsk() + "}").getBytes());
            else if (query.isSelectType())
                ResultSetFormatter.outputAsJSON(out, execution.execSelect());
            else if (query.isConstructType())
                RDFDataMgr.write(out, execution.execConstruct(), Lang.NTRIPLES);
            else
                RDFDataMgr.write(out, execution.execDescribe(), Lang.NTRIPLES);
        }
    }

    public static void main(String[] arguments) throws Exception {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            String[] fields = line.split("\t", -1);
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try {
                answer(fields[0], decode(fields[1]), decode(fields[2]), out);
            } catch (RuntimeException failure) {
                out.reset();
                out.writeBytes(("!" + failure).getBytes(StandardCharsets.UTF_8));
            }
            System.out.println(Base64.getEncoder().encodeToString(out.toByteArray()));
        }
    }
}
