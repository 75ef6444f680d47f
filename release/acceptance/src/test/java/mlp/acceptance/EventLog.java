package mlp.acceptance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Spark's own record of one application, which shows that a staged mishap really happened. */
final class EventLog {
  private final Path folder;

  EventLog(Path scratch) throws IOException {
    folder = Files.createTempDirectory(scratch, "events");
  }

  String[] settings() {
    return new String[] {
      "spark.eventLog.enabled=true",
      "spark.eventLog.dir=" + folder.toUri(),
      "spark.eventLog.compress=false",
      "spark.eventLog.rolling.enabled=false"
    };
  }

  /** One field, given as a JSON pointer, of each event of a kind. */
  List<String> field(String kind, String pointer) throws IOException {
    Path file = folder.toFile().listFiles((parent, name) -> !name.startsWith("."))[0].toPath();
    try (MappingIterator<JsonNode> events =
        new ObjectMapper().readerFor(JsonNode.class).readValues(file.toFile())) {
      return events.readAll().stream()
          .filter(event -> event.get("Event").asText().equals("SparkListener" + kind))
          .map(event -> event.at(pointer).asText())
          .toList();
    }
  }

  List<String> taskEndings() throws IOException {
    return field("TaskEnd", "/Task End Reason/Reason");
  }
}
