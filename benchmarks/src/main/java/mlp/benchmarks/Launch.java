package mlp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A whole process, timed from its start to its end. */
record Launch(double seconds, String output) {
  static final Path ROOT =
      Path.of(System.getProperty("mlp.root", ".")).toAbsolutePath().normalize();

  static Launch of(List<String> command, int... statuses) throws IOException, InterruptedException {
    return in(ROOT, command, statuses);
  }

  static Launch in(Path folder, List<String> command, int... statuses)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    int status = process.waitFor();
    if (Arrays.stream(statuses).noneMatch(allowed -> allowed == status)) {
      throw new IOException(String.join(" ", command) + " ended with status " + status);
    }
    return new Launch((System.nanoTime() - start) / 1e9, output);
  }

  /** The launcher with these words; a result need not be ok. */
  static Launch mlp(String words) throws IOException, InterruptedException {
    return of(command(words), 0, 3);
  }

  static List<String> command(String words) {
    return command(ROOT, words);
  }

  static List<String> command(Path checkout, String words) {
    List<String> command = new ArrayList<>(List.of(checkout.resolve("submit/mlp").toString()));
    command.addAll(List.of(words.split(" ", -1)));
    return command;
  }

  /** The middle one of five runs, by time. */
  static Launch median(String words, int status) throws IOException, InterruptedException {
    List<Launch> runs = new ArrayList<>();
    while (runs.size() < 5) {
      runs.add(of(command(words), status));
    }
    runs.sort((a, b) -> Double.compare(a.seconds, b.seconds));
    return runs.get(2);
  }

  JsonNode results() throws IOException {
    return new ObjectMapper().readTree(output).path("results");
  }

  /** A number of the first result; NaN if it is null. */
  double figure(String field) throws IOException {
    return results().path(0).at("/" + field).asDouble(Double.NaN);
  }

  boolean isOk() throws IOException {
    return results().path(0).path("status").asText().equals("ok");
  }
}
