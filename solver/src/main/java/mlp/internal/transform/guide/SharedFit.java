package mlp.internal.transform.guide;

import mlp.internal.kernel.Kernel;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.Model;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Transform;

/**
 * A fit that is made once, for the first of a case's shared points, on paths from all of them. Its
 * cost is nothing beside that of the points, and counting it for each would be.
 */
record SharedFit(Candidate own) implements Candidate {
  private static Model atFirstPoint(Model model) {
    return Model.of(model.spec().atFirstSharedPoint(), GradientChoice.Findings.NONE);
  }

  @Override
  public Words words() {
    return own.words();
  }

  @Override
  public boolean leavesError() {
    return true;
  }

  @Override
  public boolean isShared() {
    return true;
  }

  @Override
  public double work(Model model) {
    return 0;
  }

  @Override
  public double draws(Model model) {
    return 0;
  }

  @Override
  public double bytes(Model model) {
    return own.bytes(model);
  }

  @Override
  public double outputBytes(Model model) {
    return own.outputBytes(model);
  }

  @Override
  public boolean isRequired() {
    return true;
  }

  @Override
  public String key() {
    return own.key() + ", shared";
  }

  @Override
  public byte[] prepare(Model model, Kernel kernel, Runnable checkCancelled) {
    Model first = atFirstPoint(model);
    return own.suits(first) ? own.prepare(first, kernel, checkCancelled) : new byte[0];
  }

  @Override
  public Transform read(byte[] prepared) {
    return own.read(prepared);
  }
}
