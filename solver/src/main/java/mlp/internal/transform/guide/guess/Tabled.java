package mlp.internal.transform.guide.guess;

import java.util.List;
import mlp.internal.answer.Answer;
import mlp.internal.model.Model;
import mlp.internal.spec.Bytes;
import mlp.internal.spec.Fingerprint;

/**
 * The transform by a guess that a {@link Fitter} has found.
 *
 * @param widths by which kinks were rounded off
 */
record Tabled(
    Shape shape, List<Table> tables, double[] widths, Plots plots, long draws, String name)
    implements Guessed {
  static byte[] bytes(int shape, List<Table> tables, double[] widths, Plots plots, long draws) {
    Bytes.Writer out = new Bytes.Writer().integer(shape);
    plots.write(out.list(tables, table -> table.write(out)).numbers(widths));
    return out.integer(draws).toArray();
  }

  static Tabled read(Fitter fitter, byte[] bytes) {
    Bytes.Reader in = new Bytes.Reader(bytes);
    return new Tabled(
        fitter.shapes().get((int) in.integer()),
        in.list(() -> Table.read(in)),
        in.array(),
        Plots.read(in),
        in.integer(),
        "guided by " + fitter.key() + " " + Fingerprint.of(bytes));
  }

  @Override
  public Guess guess(Model model, Kinks kinks) {
    return shape.guess(model, tables, kinks);
  }

  @Override
  public List<String> methods() {
    return List.of(Answer.Guided.METHOD, shape.method());
  }

  @Override
  public Answer.Report report(int unknown, double guess, double spreadWithout, double spreadWith) {
    return new Answer.Guided(
        plots.features(), guess, spreadWithout, spreadWith, plots.curves().get(unknown));
  }
}
