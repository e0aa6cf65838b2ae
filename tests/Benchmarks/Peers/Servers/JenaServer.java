import com.sun.net.httpserver.*;
import java.io.*;
import java.net.*;
import java.util.concurrent.Executors;
import org.apache.jena.query.*;
import org.apache.jena.system.Txn;
import org.apache.jena.tdb2.TDB2Factory;

/** Arguments: a TDB2 folder and a loopback port. The form has the one field "query". */
public class JenaServer {
    public static void main(String[] arguments) throws IOException {
        Dataset dataset = TDB2Factory.connectDataset(arguments[0]);
        var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(arguments[1]));
        var server = HttpServer.create(address, 0);
        server.setExecutor(Executors.newCachedThreadPool());
        server.createContext("/sparql", exchange -> respond(dataset, exchange));
        server.start();
        System.out.println("listening");
    }

    static void respond(Dataset dataset, HttpExchange exchange) throws IOException {
        var form = new String(exchange.getRequestBody().readAllBytes(), "US-ASCII");
        var text = URLDecoder.decode(form.substring("query=".length()), "UTF-8");
        var body = new ByteArrayOutputStream();
        try {
            Txn.executeRead(dataset, () -> answer(dataset, QueryFactory.create(text), body));
            exchange.sendResponseHeaders(200, body.size() > 0 ? body.size() : -1);
        } catch (RuntimeException | VirtualMachineError failure) {
            body.reset();
            failure.printStackTrace(new PrintStream(body, true));
            exchange.sendResponseHeaders(500, body.size());
        }
        try (exchange) {
            body.writeTo(exchange.getResponseBody());
        }
    }

    static void answer(Dataset dataset, Query query, OutputStream body) {
        try (var execution = QueryExecutionFactory.create(query, dataset)) {
            if (query.isSelectType()) {
                ResultSetFormatter.outputAsJSON(body, execution.execSelect());
            } else {
                (query.isDescribeType() ? execution.execDescribe() : execution.execConstruct()).write(body, "N-TRIPLES");
            }
        }
    }
}
