package mlp.app.internal.output.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.app.internal.output.result.Sequence;
import org.jspecify.annotations.Nullable;

/**
 * Trees of maps, lists, text and numbers as UTF-8 JSON. A double is written with the fewest digits
 * that read back to its bits, and as null if it is not finite.
 */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  private Json() {}

  /** Prints an indented tree and a line break. */
  public static void write(Object tree, PrintStream out) {
    try {
      writeIndented(tree, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void writeIndented(Object tree, OutputStream out) throws IOException {
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      json.setPrettyPrinter(
          new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n")));
      emit(tree, json);
      json.writeRaw('\n');
    }
  }

  public static void writeCompact(Object tree, OutputStream out) throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      emit(tree, json);
    }
  }

  private static void emit(@Nullable Object node, JsonGenerator json) throws IOException {
    if (node == null) {
      json.writeNull();
    } else if (node instanceof Long || node instanceof Integer) {
      json.writeNumber(((Number) node).longValue());
    } else if (node instanceof Number number) {
      emitDouble(number.doubleValue(), json);
    } else if (node instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (node instanceof Fields fields) {
      emit(fields.asMap(), json);
    } else if (node instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> field : map.entrySet()) {
        json.writeFieldName(String.valueOf(field.getKey()));
        emit(field.getValue(), json);
      }
      json.writeEndObject();
    } else if (node instanceof double[] numbers) {
      json.writeStartArray();
      for (double number : numbers) {
        emitDouble(number, json);
      }
      json.writeEndArray();
    } else if (node instanceof Object[] items) {
      emitArray(Arrays.asList(items)::forEach, json);
    } else if (node instanceof List<?> items) {
      emitArray(items::forEach, json);
    } else if (node instanceof Sequence<?> items) {
      emitArray(items, json);
    } else {
      json.writeString(node.toString());
    }
  }

  private static void emitDouble(double number, JsonGenerator json) throws IOException {
    if (Double.isFinite(number)) {
      json.writeNumber(number);
    } else {
      json.writeNull();
    }
  }

  private static void emitArray(Sequence<?> items, JsonGenerator json) throws IOException {
    json.writeStartArray();
    items.forEachChecked(item -> emit(item, json));
    json.writeEndArray();
  }

  public static JsonParser parser(InputStream in) throws IOException {
    return FACTORY.createParser(in);
  }

  /** Reads the value that starts at the parser's current token. */
  public static @Nullable Object read(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String name = json.currentName();
        json.nextToken();
        map.put(name, read(json));
      }
      return map;
    }
    if (token == JsonToken.START_ARRAY) {
      List<@Nullable Object> list = new ArrayList<>();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        list.add(read(json));
      }
      return list;
    }
    if (token == JsonToken.VALUE_NUMBER_INT
        && json.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
      return json.getLongValue();
    }
    return switch (token) {
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> json.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case VALUE_STRING -> json.getText();
      default -> null;
    };
  }
}
