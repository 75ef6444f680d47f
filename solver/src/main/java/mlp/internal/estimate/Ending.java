package mlp.internal.estimate;

import mlp.Status;
import mlp.internal.model.NumericalFailure;
import org.jspecify.annotations.Nullable;

/**
 * How a run ended.
 *
 * @param failure what made it fail, if the status is {@code FAILED}
 */
record Ending(Status status, @Nullable String message, @Nullable NumericalFailure failure) {
  static final Ending OK = new Ending(Status.OK, null, null);

  static Ending failed(NumericalFailure failure) {
    return new Ending(Status.FAILED, failure.reason(), failure);
  }

  boolean hasEstimate() {
    return status == Status.OK || status == Status.TOLERANCE_NOT_MET;
  }

  /** With a remark as one more sentence, if there is a message. */
  Ending remarking(String remark) {
    String sentence = Character.toUpperCase(remark.charAt(0)) + remark.substring(1);
    return message == null ? this : new Ending(status, message + ". " + sentence, failure);
  }
}
