import com.caucho.hessian.io.Hessian2Input;
import com.caucho.hessian.io.Hessian2Output;
import com.caucho.hessian.io.SerializerFactory;
import java.io.*;
import java.nio.file.*;
import java.util.*;

class PacketRecord implements Serializable {
  long time;
  String source;
  String destination;
  int id;
  int ttl;
  int src;
  int dest;
  long sequence;
  long acknowledgement;
  int control;
  int window;
  byte[] payload;
}

/** Java's side of bench/hessian/run: the same as hessian_bench, on the records that it left. */
public class HessianBench {
  interface Pass {
    void run() throws IOException;
  }

  static final SerializerFactory factory = new SerializerFactory();
  static final Hessian2Input in = new Hessian2Input(null);
  static final Hessian2Output out = new Hessian2Output(null);
  static final ByteArrayOutputStream written = new ByteArrayOutputStream();
  static final List<PacketRecord> records = new ArrayList<>();

  static void read(byte[] stream) throws IOException {
    in.reset();
    in.init(new ByteArrayInputStream(stream));
    records.clear();
    while (!in.isEnd()) records.add((PacketRecord) in.readObject());
  }

  static void write() throws IOException {
    written.reset();
    out.init(written);
    for (PacketRecord record : records) out.writeObject(record);
    out.flush();
  }

  /** The fastest pass of three seconds, by which time the compiler has long done its work. */
  static double nanosecondsEach(Pass pass) throws IOException {
    long best = Long.MAX_VALUE;
    long end = System.nanoTime() + 3_000_000_000L;
    for (long start; (start = System.nanoTime()) < end; ) {
      pass.run();
      best = Math.min(best, System.nanoTime() - start);
    }
    return (double) best / records.size();
  }

  public static void main(String[] arguments) throws IOException {
    in.setSerializerFactory(factory);
    out.setSerializerFactory(factory);
    byte[] stream = Files.readAllBytes(Path.of(arguments[0]));
    System.out.println("read " + nanosecondsEach(() -> read(stream)));
    System.out.println("write " + nanosecondsEach(HessianBench::write));
    Files.write(Path.of(arguments[1]), written.toByteArray());
  }
}
