import com.caucho.hessian.client.HessianProxyFactory;
import com.caucho.hessian.io.*;
import com.caucho.hessian.server.HessianSkeleton;
import com.sun.net.httpserver.HttpServer;
import java.io.*;
import java.net.InetSocketAddress;
import java.util.*;

/**
 * Hessian's RPC as Caucho's library does it. Messages are lines of hex.
 *
 * <pre>
 * write   prints a call, a reply and a fault in Hessian 2.0, then the same in Hessian 1
 * stream  prints three calls that share one stream, and so its classes and types
 * serve   answers each call on standard input, as the library's server does
 * talk    calls that server over HTTP on the loopback address, as the library's client does
 * </pre>
 */
public class RpcPeer {
  public static class Item implements Serializable {
    String name;
    long price;
    Date due;
  }

  public interface Shop {
    String order(Item item, int count);
  }

  static final HessianSkeleton SERVER = new HessianSkeleton(new Shop() {
    public String order(Item item, int count) {
      if (count < 0) throw new IllegalArgumentException("negative count");
      return item.name.repeat(count) + item.price;
    }
  }, Shop.class);

  static Item item(String name) {
    Item item = new Item();
    item.name = name;
    item.price = 5_000_000_000L;
    item.due = new Date(60_000);
    return item;
  }

  interface Message {
    void writeTo(AbstractHessianOutput out) throws IOException;
  }

  static void write() throws IOException {
    List<Object> shared = new ArrayList<>(List.of(1.5, true));
    List<Message> messages = List.of(
        out -> out.call("order", new Object[] {item("\ud83d\ude00"), new int[] {7}, shared, shared}),
        out -> out.writeReply(new TreeMap<>(Map.of(1, "one"))),
        out -> out.writeFault("ServiceException", "no", new ArrayList<>(List.of(shared, shared))));
    for (int version : new int[] {2, 1}) {
      for (Message message : messages) {
        var octets = new ByteArrayOutputStream();
        var out = version == 2 ? new Hessian2Output(octets) : new HessianOutput(octets);
        message.writeTo(out);
        out.flush();
        System.out.println(HexFormat.of().formatHex(octets.toByteArray()));
      }
    }
  }

  static void stream() throws IOException {
    var octets = new ByteArrayOutputStream();
    var out = new Hessian2Output(octets);
    for (int i = 0; i < 3; ++i) out.call("order", new Object[] {item("\ud83d\ude00"), new int[] {i}});
    out.flush();
    System.out.println(HexFormat.of().formatHex(octets.toByteArray()));
  }

  static byte[] answer(byte[] call) throws IOException {
    var reply = new ByteArrayOutputStream();
    try {
      SERVER.invoke(new ByteArrayInputStream(call), reply);
    } catch (Exception error) {
      throw new IOException(error);
    }
    return reply.toByteArray();
  }

  static void talk() throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 8080), 0);
    server.createContext("/", exchange -> {
      byte[] reply = answer(exchange.getRequestBody().readAllBytes());
      exchange.getResponseHeaders().set("Content-Type", "x-application/hessian");
      exchange.sendResponseHeaders(200, 0);  // Chunked.
      exchange.getResponseBody().write(reply);
      exchange.close();
    });
    server.start();
    try {
      for (boolean version2 : new boolean[] {false, true}) {
        var factory = new HessianProxyFactory();
        factory.setHessian2Request(version2);
        ((Shop) factory.create(Shop.class, "http://127.0.0.1:8080/")).order(item("\u00e9"), 40_000);
      }
    } finally {
      server.stop(0);
    }
  }

  public static void main(String[] arguments) throws IOException {
    if (arguments[0].equals("write")) write();
    if (arguments[0].equals("stream")) stream();
    if (arguments[0].equals("talk")) talk();
    if (!arguments[0].equals("serve")) return;
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = lines.readLine()) != null; ) {
      System.out.println(HexFormat.of().formatHex(answer(HexFormat.of().parseHex(line))));
    }
  }
}
