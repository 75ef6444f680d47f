package mlp.internal.exercise;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import mlp.internal.answer.Answer;
import mlp.internal.exercise.fit.Surface;
import mlp.internal.spec.Bytes;
import org.jspecify.annotations.Nullable;

/** A finished fit: the value of going on at each node. It travels as its bytes. */
final class Rule implements Serializable {
  private static final long serialVersionUID = 1;

  /** Those of a plan's twins, if it has any. */
  @SuppressWarnings("serial") // Always an immutable list of the JDK.
  final List<Rule> twins;

  private final byte[] bytes;
  private transient Surface @Nullable [][] surfaces;

  /** The case's own fit comes first. */
  Rule(List<byte[]> fits) {
    this.bytes = fits.get(0);
    this.twins = fits.stream().skip(1).map(each -> new Rule(List.of(each))).toList();
  }

  /** The first node has no surfaces, since a run decides there by its own bracket. */
  static void write(Surface[][] surfaces, List<Answer.Curve> region, Bytes.Writer out) {
    out.list(region, curve -> curve.write(out));
    out.list(
        Arrays.asList(surfaces), node -> out.list(Arrays.asList(node), each -> each.write(out)));
  }

  /** Where it exercises; see {@link Answer.Rule}. */
  List<Answer.Curve> region() {
    Bytes.Reader in = new Bytes.Reader(bytes);
    return in.list(() -> Answer.Curve.read(in));
  }

  /** Indexed [node][unknown]. */
  synchronized Surface[][] surfaces() {
    if (surfaces == null) {
      Bytes.Reader in = new Bytes.Reader(bytes);
      in.list(() -> Answer.Curve.read(in));
      surfaces =
          in.list(() -> in.list(() -> Surface.read(in)).toArray(Surface[]::new))
              .toArray(Surface[][]::new);
    }
    return surfaces;
  }
}
