package mlp.internal.run;

import java.lang.reflect.Constructor;
import mlp.Solver;
import mlp.internal.engine.Engine;

/** Puts a {@link Solver} on any engine, without making engines part of the public API. */
public final class Solvers {
  private Solvers() {}

  public static Solver on(Engine engine) {
    try {
      Constructor<Solver> constructor = Solver.class.getDeclaredConstructor(Engine.class);
      constructor.setAccessible(true);
      return constructor.newInstance(engine);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Solver has lost its constructor", e);
    }
  }
}
