package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Where a process of ours listens, as Linux reports it. */
final class Sockets {
  private Sockets() {}

  /** Counts the listening sockets, and fails unless each is on 127.0.0.x. */
  static int listeningOnLoopback(long pid) throws IOException {
    List<String> addresses = listeningAddresses(pid);
    assertThat(addresses).isNotEmpty().allMatch(address -> address.endsWith("00007F"));
    return addresses.size();
  }

  /** In the kernel's hexadecimal notation. */
  static List<String> listeningAddresses(long pid) throws IOException {
    Path process = Path.of("/proc/" + pid);
    List<String> handles = new ArrayList<>();
    try (Stream<Path> links = Files.list(process.resolve("fd"))) {
      for (Path link : links.toList()) {
        try {
          handles.add(Files.readSymbolicLink(link).toString());
        } catch (IOException closedMeanwhile) {
          handles.add("");
        }
      }
    }
    List<String> addresses = new ArrayList<>();
    for (Path table : List.of(process.resolve("net/tcp"), process.resolve("net/tcp6"))) {
      for (String row : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] cells = row.strip().split("\\s+");
        if (cells[3].equals("0A") && handles.contains("socket:[" + cells[9] + "]")) {
          addresses.add(cells[1].split(":")[0]);
        }
      }
    }
    return addresses;
  }
}
