package mlp.internal.kernel;

/** Which kernel the user asks for. It never changes a number. */
public enum KernelChoice {
  AUTO,
  SIMD,
  SCALAR
}
