package mlp.app.internal.output.storage;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import mlp.app.internal.output.format.EntryFormat;
import mlp.app.internal.output.format.Fields;
import mlp.app.internal.output.format.Json;
import mlp.app.internal.output.format.StudyFormat;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Header;
import mlp.app.internal.output.result.Sequence;
import mlp.app.internal.output.result.Version;
import mlp.app.internal.output.statistics.Study;
import mlp.app.internal.output.text.Text;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.StorageException;
import mlp.app.internal.store.UserException;
import org.jspecify.annotations.Nullable;

/** The file results.json. Reading it throws UserException if it is missing, damaged or newer. */
public final class ResultsFile {
  public static final String NAME = "results.json";
  private static final int FORMAT = 1;

  private final Folder folder;

  public ResultsFile(Folder folder) {
    this.folder = folder;
  }

  public static Fields tree(Header header, Sequence<Entry> entries, @Nullable Study study) {
    return new Fields()
        .with("format", FORMAT)
        .with("version", header.version())
        .with("stream_version", header.streamVersion())
        .with("description", header.description())
        .with("job", header.job())
        .with("results", entries.map(EntryFormat::toFields))
        .with("study", study == null ? null : StudyFormat.toFields(study));
  }

  /** Reads the file once without its entries, so that a newer format is not reported as damage. */
  public Header readHeader() {
    Fields top = new Fields();
    scan(
        (name, json) -> {
          if (json.currentToken() == JsonToken.START_ARRAY || name.equals("study")) {
            top.with(name, json.currentToken());
            json.skipChildren();
          } else {
            top.with(name, Json.read(json));
          }
          if (name.equals("format")) {
            checkFormat(top.count("format"));
          }
        });
    try {
      checkFormat(top.count("format"));
      if (top.asMap().get("results") != JsonToken.START_ARRAY) {
        throw new Fields.Mismatch("it has no list \"results\"");
      }
      return new Header(
          top.text("version"),
          top.smallCount("stream_version"),
          top.text("description"),
          top.object("job").asMap());
    } catch (Fields.Mismatch e) {
      throw damaged("", e.getMessage());
    }
  }

  private void checkFormat(long format) {
    if (format > FORMAT) {
      throw new UserException(
          folder.locate(NAME)
              + " has format "
              + format
              + ", but mlp "
              + Version.current()
              + " reads format "
              + FORMAT
              + ". Use a newer mlp.");
    }
    if (format < 1) {
      throw new Fields.Mismatch("there is no format " + format);
    }
  }

  public void readEntries(Consumer<Entry> sink) {
    scan(
        (name, json) -> {
          if (!name.equals("results")) {
            json.skipChildren();
            return;
          }
          for (long number = 1; json.nextToken() != JsonToken.END_ARRAY; number++) {
            String place = line(json.currentTokenLocation()) + " (result " + number + ")";
            try {
              sink.accept(EntryFormat.fromTree(Json.read(json)));
            } catch (Fields.Mismatch e) {
              throw damaged(place, e.getMessage());
            }
          }
        });
  }

  private interface FieldReader {
    void read(String name, JsonParser json) throws IOException;
  }

  private void scan(FieldReader reader) {
    try (InputStream in = folder.open(NAME);
        JsonParser json = Json.parser(in)) {
      JsonToken start = json.nextToken();
      if (start != JsonToken.START_OBJECT) {
        throw damaged("", start == null ? "it is empty" : "it is not a JSON object");
      }
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String name = json.currentName();
        json.nextToken();
        reader.read(name, json);
      }
      if (json.nextToken() != null) {
        throw damaged(line(json.currentTokenLocation()), "there is text after its end");
      }
    } catch (Fields.Mismatch e) {
      throw damaged("", e.getMessage());
    } catch (JsonProcessingException e) {
      throw damaged(line(e.getLocation()), cause(e));
    } catch (IOException e) {
      throw new UserException(
          "cannot read " + folder.locate(NAME) + ": " + StorageException.reason(e));
    }
  }

  /** Jackson's first clause; the rest is advice for programmers. */
  private static String cause(JsonProcessingException failure) {
    String message = String.valueOf(failure.getOriginalMessage());
    return failure instanceof JsonEOFException || message.contains("end-of-input")
        ? "it ends too early"
        : Text.brief(message.split(": | \\(|, from", 2)[0], 100);
  }

  private static String line(@Nullable JsonLocation location) {
    return location == null ? "" : " at line " + location.getLineNr();
  }

  private UserException damaged(String place, @Nullable String cause) {
    return new UserException(
        folder.locate(NAME)
            + " is damaged"
            + place
            + ": "
            + cause
            + ". Remove it and run the job again with the same --out.");
  }
}
