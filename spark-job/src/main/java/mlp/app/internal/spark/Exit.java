package mlp.app.internal.spark;

/** Ends the application so that whatever started it sees the right final status. */
public final class Exit {
  private Exit() {}

  /**
   * Exits with a status. Inside YARN's application master any exit counts as a failure, so there it
   * returns for success and throws otherwise; call it last in {@code main}.
   */
  public static void with(int status) {
    // Only the application master sets this property, and only in cluster mode.
    if (System.getProperty("spark.yarn.app.id") == null) {
      System.exit(status);
    } else if (status == 0) {
      Startup.registerWithYarn();
    } else {
      throw new IllegalStateException(
          "mlp ended with exit status " + status + "; the driver's standard error says why");
    }
  }
}
