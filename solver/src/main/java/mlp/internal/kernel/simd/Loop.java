package mlp.internal.kernel.simd;

/** One vector loop. All have one shape, so that one call site serves them: see {@link Gate}. */
@FunctionalInterface
interface Loop {
  /**
   * The arguments are those of the {@code Kernel} method that it stands for.
   *
   * @param other a second array, for the loops that need one
   * @return false, having written nothing, if the numbers are not fit for the loops that follow
   */
  boolean run(Object array, Object other, int out, int a, int b, int c, int size, int lanes);
}
