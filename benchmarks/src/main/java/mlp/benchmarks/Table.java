package mlp.benchmarks;

import java.util.Locale;

/** Prints the figures. */
final class Table {
  private Table() {}

  static void heading(String title) {
    System.out.println();
    System.out.println(title);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's jar is not a dependency.
  static void row(String name, String format, Object... figures) {
    System.out.printf(
        Locale.ROOT, "  %-46s %s%n", name, String.format(Locale.ROOT, format, figures));
  }
}
