package mlp.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a command printed, and its exit status. */
record Outcome(int status, String out, String err) {
  static Outcome of(String... args) {
    return until(() -> false, args);
  }

  static Outcome until(BooleanSupplier stop, String... args) {
    return of(stop, 0, args);
  }

  private static Outcome of(BooleanSupplier stop, double seconds, String... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Cli.run(
            args,
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            stop,
            () -> seconds);
    return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs a job on threads, with JSON for output. */
  static Outcome run(Object job, String... options) {
    return after(0, job, options);
  }

  /** The same in a command that has already run for so many seconds. */
  static Outcome after(double seconds, Object job, String... options) {
    return of(
        () -> false,
        seconds,
        Stream.concat(
                Stream.of("run", "" + job, "--engine", "threads", "--json"), Stream.of(options))
            .toArray(String[]::new));
  }

  /** The numbers under a name in the JSON that follows a marker, in order. */
  List<Double> numbers(String after, String name) {
    return Pattern.compile("\"" + name + "\": ([-\\d.eE]+)")
        .matcher(out.substring(out.indexOf(after)))
        .results()
        .map(found -> Double.valueOf(found.group(1)))
        .toList();
  }

  /** A field of each result. */
  List<Double> each(String field) {
    return numbers("\"results\"", field);
  }
}
