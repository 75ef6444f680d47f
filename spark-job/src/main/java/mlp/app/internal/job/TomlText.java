package mlp.app.internal.job;

import static java.util.Objects.requireNonNull;

import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import mlp.app.internal.table.FileLimits;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlKeyValue;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import org.tomlj.TomlValue;

/** Parses TOML into values that know their places. */
final class TomlText {
  private final Function<@Nullable TomlPosition, Place> places;

  private TomlText(Function<@Nullable TomlPosition, Place> places) {
    this.places = places;
  }

  /** The top-level keys of a file. */
  static Map<String, Value> parseFile(String name, String text) {
    TomlText reader =
        new TomlText(
            at -> at == null ? Place.of(name) : new Place(name, text, at.line(), at.column()));
    TomlParseResult result = parse(text);
    if (result.hasErrors()) {
      TomlParseError first = result.errors().get(0);
      Place place = reader.places.apply(first.position());
      throw place.error(SyntaxAdvice.explain(String.valueOf(first.getMessage()), place));
    }
    return reader.entries(result);
  }

  /** What follows --set KEY=, or fills a cell: a TOML value, or else the text itself. */
  static Value parseValue(String text, Place place) {
    Number number = Value.parseNumber(text);
    if (number != null) {
      return new Value(number, place);
    }
    if (text.length() > FileLimits.JOB_BYTES) {
      throw place.error("the value is " + FileLimits.exceeded(FileLimits.JOB_BYTES, "characters"));
    }
    if (text.strip().matches("(?s)[\\[{\"'].*|true|false|[-+]?\\d[\\w.+-]*+")) {
      TomlParseResult result = parse("value = " + text);
      if (!result.hasErrors() && result.size() == 1 && !(result.get("value") instanceof Temporal)) {
        return requireNonNull(new TomlText(at -> place).entries(result).get("value"));
      }
    }
    return new Value(text, place);
  }

  private static TomlParseResult parse(String text) {
    return Toml.parse(
        text, TomlParseOptions.sourceless().withMaxNestingDepth(FileLimits.JOB_NESTING));
  }

  private Map<String, Value> entries(TomlTable table) {
    Map<String, Value> entries = new LinkedHashMap<>();
    for (String key : table.keySet()) {
      TomlKeyValue entry = requireNonNull(table.entry(List.of(key)));
      entries.put(key, convert(entry.value(), entry.position()));
    }
    return entries;
  }

  private Value convert(TomlValue value, @Nullable TomlPosition keyPosition) {
    Place place = places.apply(value.position());
    Object content = value.get();
    if (content instanceof TomlTable table) {
      content = new Value.Entries(entries(table));
    } else if (content instanceof TomlArray array) {
      List<Value> items = new ArrayList<>();
      for (int i = 0; i < array.size(); i++) {
        items.add(convert(array.entry(i).value(), null));
      }
      content = new Value.Items(items);
    } else if (content instanceof Temporal) {
      throw place.error(
          "no key takes a calendar date or a time of day; write a time as a number, in the units of"
              + " equation.horizon");
    }
    return new Value(content, place, keyPosition == null ? place : places.apply(keyPosition));
  }
}
