import com.caucho.hessian.io.Hessian2Input;
import com.caucho.hessian.io.Hessian2Output;
import java.io.*;
import java.util.*;

/**
 * The other side of the Hessian tests: Caucho's library, with no code of the project behind it.
 * Streams are lines of hex. Values are printed as in docs/value-formats.md, but with {"$long": n}.
 *
 * <pre>
 * generate SEED COUNT   prints a stream of COUNT values, then each value
 * read                  prints each value of each stream on standard input
 * </pre>
 */
public class HessianPeer {
  enum Colour { RED, GREEN }

  static class Node implements Serializable {
    Object left;
    Object right;
  }

  static class Generator {
    private final Random random;
    private final List<Object> containers = new ArrayList<>();

    Generator(long seed) {
      random = new Random(seed);
    }

    Object value(int depth) {
      return switch (random.nextInt(depth < 4 ? 16 : 11)) {
        case 0 -> null;
        case 1 -> Boolean.valueOf(random.nextBoolean());
        case 2 -> Integer.valueOf((int) number());
        case 3 -> Long.valueOf(number());
        case 4 -> Double.valueOf(number() * pick(1.0, 0.001, 0.7, 1e-320));
        case 5 -> new Date(number() % 200_000_000_000_000L / 4 / 60_000 * pick(60_000, 59_999));
        case 6 -> text();
        case 7 -> octets();
        case 8 -> pick(Colour.values());
        case 9 -> containers.isEmpty() ? null : pick(containers.toArray());
        case 10 -> shared(random.ints(random.nextInt(10)).toArray());
        case 11 -> list(new ArrayList<>(), depth);
        case 12 -> list(new LinkedList<>(), depth);
        case 13 -> map(new HashMap<>(), depth);
        case 14 -> map(new TreeMap<>(), depth);
        default -> node(depth);
      };
    }

    /** Near a power of two, where the encodings change. */
    private long number() {
      return ((1L << random.nextInt(64)) + random.nextInt(5) - 2) * pick(1, -1);
    }

    private int length() {
      return pick(0, 15, 31, 1023, random.nextInt(20) == 0 ? 65_534 : 3) + random.nextInt(3);
    }

    private String text() {
      return pick("a", "\u00e9", "\u20ac", "\ud83d\ude00", "\"\n").repeat(length())
          + pick("", "", "\0", "\ud800");
    }

    private byte[] octets() {
      byte[] octets = new byte[length()];
      random.nextBytes(octets);
      return octets;
    }

    private Object list(List<Object> list, int depth) {
      shared(list);
      for (int count = random.nextInt(10); count > 0; --count) list.add(value(depth + 1));
      return list;
    }

    private Object map(Map<Object, Object> map, int depth) {
      shared(map);
      boolean named = random.nextBoolean();
      for (int i = random.nextInt(4); i > 0; --i) map.put(named ? "k" + i : i, value(depth + 1));
      return map;
    }

    private Object node(int depth) {
      Node node = shared(new Node());
      node.left = value(depth + 1);
      node.right = value(depth + 1);
      return node;
    }

    private <T> T shared(T container) {
      containers.add(container);
      return container;
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
      return choices[random.nextInt(choices.length)];
    }
  }

  /** Prints the values of one stream. */
  static class Printer {
    private final Map<Object, Integer> numbers = new IdentityHashMap<>();

    String json(Object value) {
      if (value == null || value instanceof Boolean || value instanceof Integer
          || value instanceof Double) {
        return String.valueOf(value);
      }
      if (value instanceof Long) return "{\"$long\":" + value + "}";
      if (value instanceof String text) return quoted(text);
      if (value instanceof byte[] octets) {
        return quoted(Base64.getUrlEncoder().withoutPadding().encodeToString(octets));
      }
      if (value instanceof Date date) {
        var utc = date.toInstant().atZone(java.time.ZoneOffset.UTC);
        return String.format(Locale.ROOT, "{\"$date\":\"%tFT%<tT.%<tLZ\"}", utc);
      }
      Integer earlier = numbers.putIfAbsent(value, numbers.size());
      return earlier != null ? "{\"$ref\":" + earlier + "}" : container(value);
    }

    private String container(Object value) {
      String name = quoted(value.getClass().getName());
      if (value instanceof Colour colour) {
        return "{\"$class\":" + name + ",\"name\":" + quoted(colour.name()) + "}";
      }
      if (value instanceof Node node) {
        return "{\"$class\":" + name + ",\"left\":" + json(node.left) + ",\"right\":"
            + json(node.right) + "}";
      }
      if (value instanceof int[] ints) {
        return "{\"$type\":\"[int\",\"$items\":" + Arrays.toString(ints) + "}";
      }
      if (value instanceof Map<?, ?> map) return map(map, map.getClass() == HashMap.class, name);
      StringJoiner items = new StringJoiner(",", "[", "]");
      for (Object item : (List<?>) value) items.add(json(item));
      if (value.getClass() == ArrayList.class) return items.toString();
      return "{\"$type\":" + name + ",\"$items\":" + items + "}";
    }

    private String map(Map<?, ?> map, boolean untyped, String name) {
      StringJoiner members = new StringJoiner(",", "{", "}");
      StringJoiner entries = new StringJoiner(",", "\"$entries\":[", "]").setEmptyValue("");
      if (!untyped) members.add("\"$type\":" + name);
      map.forEach((key, item) -> {
        if (key instanceof String text) members.add(quoted(text) + ":" + json(item));
        else entries.add("[" + json(key) + "," + json(item) + "]");
      });
      if (entries.length() > 0) members.add(entries.toString());
      return members.toString();
    }

    private static String quoted(String text) {
      StringBuilder out = new StringBuilder("\"");
      for (char c : text.toCharArray()) {
        if (c >= ' ' && c < 0x7f && c != '"' && c != '\\') out.append(c);
        else out.append("\\u").append(HexFormat.of().toHexDigits(c));
      }
      return out.append('"').toString();
    }
  }

  static void generate(long seed, int count) throws IOException {
    Generator generator = new Generator(seed);
    List<Object> values = new ArrayList<>();
    while (values.size() < count) values.add(generator.value(0));
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    Hessian2Output out = new Hessian2Output(stream);
    for (Object value : values) out.writeObject(value);
    out.flush();
    System.out.println(HexFormat.of().formatHex(stream.toByteArray()));
    Printer printer = new Printer();
    for (Object value : values) System.out.println(printer.json(value));
  }

  static void read(byte[] stream) throws IOException {
    Hessian2Input in = new Hessian2Input(new ByteArrayInputStream(stream));
    Printer printer = new Printer();
    while (!in.isEnd()) System.out.println(printer.json(in.readObject()));
  }

  public static void main(String[] arguments) throws IOException {
    if (arguments[0].equals("generate")) {
      generate(Long.parseLong(arguments[1]), Integer.parseInt(arguments[2]));
      return;
    }
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = lines.readLine()) != null; ) read(HexFormat.of().parseHex(line));
  }
}
