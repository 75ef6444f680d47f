package mlp.internal.transform.importance;

import java.util.Arrays;
import java.util.List;
import mlp.internal.operator.Cut;
import mlp.internal.operator.Latent;
import mlp.internal.operator.Lean;
import mlp.internal.operator.Mixture;
import mlp.internal.probe.TailCurve;
import mlp.internal.probe.TailSurvey;
import mlp.internal.probe.TiltSearch;
import mlp.internal.spec.Bytes;

/** What a search found, as it travels to executors and rests in checkpoints. Sizes are unscaled. */
final class FoundBytes {
  private FoundBytes() {}

  static byte[] write(TiltSearch.Found found, double scale) {
    Bytes.Writer out = new Bytes.Writer().integer(found.draws());
    out.list(found.law().parts(), part -> write(part, out)).numbers(found.centres());
    TailSurvey survey = found.survey();
    out.list(survey.curves(), curves -> write(curves, scale, out));
    write(survey.relayed(), scale, out);
    out.number(survey.growth()).numbers(times(survey.typicalSizes(), 1 / scale));
    out.integer(survey.endless() ? 1 : 0);
    return out.integer(survey.exponent() - Math.getExponent(scale)).toArray();
  }

  static long draws(byte[] bytes) {
    return new Bytes.Reader(bytes).integer();
  }

  static TiltSearch.Found read(byte[] bytes, Latent layout, double scale) {
    Bytes.Reader in = new Bytes.Reader(bytes);
    long draws = in.integer();
    Mixture law = new Mixture(in.list(() -> readPart(in, layout)));
    double[] centres = in.array();
    TailSurvey survey =
        new TailSurvey(
            in.list(() -> readCurves(in, scale)),
            readCurves(in, scale),
            in.number(),
            times(in.array(), scale),
            new double[centres.length],
            in.integer() == 1,
            (int) in.integer() + Math.getExponent(scale));
    return new TiltSearch.Found(law, centres, survey, draws);
  }

  private static void write(Mixture.Part part, Bytes.Writer out) {
    Lean.Gaussian normals = part.lean().normals;
    out.number(part.share()).numbers(normals.shift()).numbers(normals.scales());
    out.numbers(normals.axis()).number(normals.stretch()).integer(normals.pinned() ? 1 : 0);
    out.numbers(part.lean().rates).numbers(part.lean().marks);
    Cut cut = part.lean().cut;
    out.numbers(Arrays.stream(cut.rows).asDoubleStream().toArray());
    out.number(cut.side).number(cut.edge).number(cut.chance);
  }

  private static Mixture.Part readPart(Bytes.Reader in, Latent layout) {
    double share = in.number();
    Lean.Gaussian normals =
        new Lean.Gaussian(in.array(), in.array(), in.array(), in.number(), in.integer() == 1);
    Lean lean = new Lean(layout, normals, in.array(), in.array());
    int[] rows = Arrays.stream(in.array()).mapToInt(row -> (int) row).toArray();
    Cut cut = new Cut(rows, in.number(), in.number(), in.number());
    return new Mixture.Part(share, rows.length == 0 ? lean : lean.with(cut));
  }

  private static void write(List<TailCurve> curves, double scale, Bytes.Writer out) {
    out.list(
        curves, curve -> out.numbers(times(curve.sizes(), 1 / scale)).numbers(curve.chances()));
  }

  private static List<TailCurve> readCurves(Bytes.Reader in, double scale) {
    return in.list(() -> new TailCurve(times(in.array(), scale), in.array()));
  }

  private static double[] times(double[] sizes, double factor) {
    return Arrays.stream(sizes).map(size -> size * factor).toArray();
  }
}
