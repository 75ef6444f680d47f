package mlp.app.internal.job;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.util.HashMap;
import java.util.Map;
import mlp.Pde;
import mlp.app.internal.table.Cells;
import mlp.internal.spec.SpecException;

/** Loads the class of equation.class. No code of a class runs unless it implements {@link Pde}. */
final class PdeClasses {
  private final Map<String, Pde> instances = new HashMap<>();

  Pde instance(String name) {
    return instances.computeIfAbsent(name, PdeClasses::create);
  }

  private static Pde create(String name) {
    try {
      Class<?> type = find(name);
      if (!Pde.class.isAssignableFrom(type)) {
        throw refusal(name + " does not implement mlp.Pde");
      }
      Pde instance = type.asSubclass(Pde.class).getConstructor().newInstance();
      try (ObjectOutputStream out = new ObjectOutputStream(OutputStream.nullOutputStream())) {
        out.writeObject(instance);
      }
      return instance;
    } catch (ClassNotFoundException e) {
      throw refusal(
          ("there is no class " + Cells.quote(name))
              + "; write its full name, with the package, and give its jar with --jars");
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      throw refusal(name + " threw " + e.getCause() + " when it was created");
    } catch (ReflectiveOperationException e) {
      throw refusal(
          name + " must be public and not abstract, with a public constructor without arguments");
    } catch (IOException e) {
      throw refusal(name + " cannot be sent to executors (" + e + "); make that field transient");
    } catch (LinkageError e) {
      throw refusal(name + " cannot be loaded: " + e);
    }
  }

  /** Does not initialise the class. A nested one may be named with a dot, as in Java source. */
  private static Class<?> find(String name) throws ClassNotFoundException {
    // Both spark-submit and our own --jars put the user's jars in the context loader.
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException e) {
      return Class.forName(name.replaceFirst("\\.(?=[^.]*+$)", "\\$"), false, loader);
    }
  }

  private static SpecException refusal(String reason) {
    return new SpecException("equation.class", reason);
  }
}
