package mlp.app.internal.store;

/** Bad input, found before any work. The message is all that the user sees. */
public final class UserException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UserException(String message) {
    super(message);
  }
}
