package mlp.internal.run;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Fingerprint;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ReferenceSpec;
import org.jspecify.annotations.Nullable;

/** The cases of a run, with each reference that is given by a method replaced by its numbers. */
final class References extends AbstractList<CaseSpec> {
  private final List<CaseSpec> cases;
  private final Map<Integer, Integer> referenceOfCase = new HashMap<>();
  private final Map<Integer, List<Answer>> solved = new HashMap<>();

  /** Solves the references, each once however many cases share it. */
  References(List<CaseSpec> cases, RunContext context) {
    this.cases = cases;
    Map<Fingerprint, Integer> known = new HashMap<>();
    List<CaseSpec> finer = new ArrayList<>();
    for (int index = 0; index < cases.size(); index++) {
      CaseSpec spec = cases.get(index);
      ReferenceSpec reference = spec.reference();
      if (reference != null && reference.method() != null) {
        CaseSpec job = spec.solvedBy(independent(reference.method()));
        int position = known.computeIfAbsent(Cases.fingerprint(job), name -> finer.size());
        if (position == finer.size()) {
          finer.add(job);
        }
        referenceOfCase.put(index, position);
      }
    }
    if (!finer.isEmpty()) {
      new SweepRun(context, finer, index -> List.of(), index -> 0, solved::put).run();
    }
  }

  /** On the case's own seed, a reference would share its samples and hide part of its error. */
  private static MethodSpec independent(MethodSpec method) {
    return method.with(Key.SEED, ~method.seed());
  }

  @Override
  public int size() {
    return cases.size();
  }

  @Override
  public CaseSpec get(int index) {
    CaseSpec spec = cases.get(index);
    List<Answer> answers = answers(index);
    if (answers == null || spec.reference() == null) {
      return spec;
    }
    List<Input> values = new ArrayList<>();
    List<Input> gradients = new ArrayList<>();
    for (Answer answer : answers) {
      if (answer.status() == Status.OK) {
        values.add(new Input.Scalar(answer.value()));
        if (answer.gradient() != null) {
          gradients.add(new Input.Vector(answer.gradient()));
        }
      }
    }
    ReferenceSpec numbers = new ReferenceSpec(values, gradients, null, spec.reference().norms());
    return new CaseSpec(
        spec.equation(), spec.process(), spec.t(), spec.x(), spec.method(), numbers);
  }

  /** The warnings that a case gets from its reference. */
  List<String> notes(int index) {
    List<Answer> answers = answers(index);
    if (answers == null || answers.get(0).status() == Status.OK) {
      return List.of();
    }
    Answer first = answers.get(0);
    return List.of(
        "there are no errors against the reference, which ended as "
            + first.status()
            + ": "
            + first.message());
  }

  private @Nullable List<Answer> answers(int index) {
    Integer position = referenceOfCase.get(index);
    return position == null ? null : solved.get(position);
  }
}
