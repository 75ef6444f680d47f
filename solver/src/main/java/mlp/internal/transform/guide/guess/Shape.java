package mlp.internal.transform.guide.guess;

import java.io.Serializable;
import java.util.List;
import mlp.internal.model.Model;

/** How a fit's tables make up a guess. With the job, they determine it to the bit. */
public interface Shape extends Serializable {
  /** Its word in a result's {@code methods}, after "guide". */
  String method();

  /** Any kinks of the guess itself are rounded off first, and then those of f. */
  Guess guess(Model model, List<Table> tables, Kinks kinks);
}
