package mlp;

import java.io.Serializable;

/**
 * The functions f and g of u_t + μ·∇u + ½ tr(σσᵀ∇²u) + f(t, x, u, ∇u) = 0, u(T, ·) = g, as Java
 * code. A job names such a class in {@code equation.class}; it then needs a public constructor
 * without arguments.
 *
 * <p>The methods are called from many threads and machines. They must depend on their arguments
 * alone, and must not keep the arrays, which are reused.
 */
public interface Pde extends Serializable {
  /**
   * The nonlinearity.
   *
   * @param t the time
   * @param x the point
   * @param u the solution there
   * @param du its gradient; zeros if {@link #readsGradient()} is false
   * @return f(t, x, u, ∇u)
   */
  double f(double t, double[] x, double u, double[] du);

  /**
   * The terminal condition.
   *
   * @param x the point
   * @return g(x)
   */
  double g(double[] x);

  /**
   * Says whether {@link #f} reads {@code du}. A run is faster if it does not.
   *
   * @return true, unless overridden
   */
  default boolean readsGradient() {
    return true;
  }

  /** A {@link Pde} with a continuous g whose gradient is known, which saves many samples. */
  interface Differentiable extends Pde {
    /**
     * The gradient of the terminal condition.
     *
     * @param x the point
     * @param gradient receives ∇g(x); it holds zeros on entry
     */
    void gradientOfG(double[] x, double[] gradient);
  }
}
