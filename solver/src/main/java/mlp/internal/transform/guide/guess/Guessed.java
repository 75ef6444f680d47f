package mlp.internal.transform.guide.guess;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import mlp.internal.model.Model;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Box;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.transform.Transform;

/** A transform to the {@link ErrorEquation} of a guess that was fitted. */
public interface Guessed extends Transform {
  /** By which the kinks of the guess, and then those of f, were rounded off. */
  double[] widths();

  Guess guess(Model model, Kinks kinks);

  @Override
  default Rewriting apply(Model model) {
    return errorOf(model, model);
  }

  /** Any smooth function will do as a guess, but it has no flux only at its own mirrors. */
  @Override
  default Optional<Rewriting> follow(Model made, Model twin) {
    return Arrays.equals(mirrors(made), mirrors(twin))
        ? Optional.of(errorOf(made, twin))
        : Optional.empty();
  }

  @Override
  default MethodSpec turnedOff(MethodSpec method) {
    return method
        .with(Key.GUIDE, MethodSpec.Guide.OFF)
        .with(Key.GUESS, null)
        .with(Key.FEATURES, null);
  }

  private Rewriting errorOf(Model made, Model solved) {
    Kinks kinks = Kinks.after(widths(), null);
    return new ErrorEquation(solved, guess(made, kinks), kinks).rewriting();
  }

  private static double[] mirrors(Model model) {
    Boundary walls = model.operator().boundary();
    Box box = walls == null ? null : walls.reflecting();
    return box == null
        ? new double[0]
        : IntStream.range(0, 2 * model.dimension())
            .mapToDouble(i -> box.wall(i / 2, i % 2 == 1))
            .toArray();
  }
}
