package mlp.generated;

import mlp.Equation;
import mlp.Method;

/**
 * A problem with its true value and the true first component of its gradient.
 *
 * @param story what tells it from others of its family
 */
record Generated(
    String story, Equation equation, Method method, double[] x, double value, double slope) {}
