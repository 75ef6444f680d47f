package mlp.app.internal.job;

import java.util.List;
import java.util.Map;
import mlp.app.internal.table.EntryNames;
import mlp.internal.spec.CaseSpec;

/** One combination of a sweep's values, with all its points. */
record Case(
    Reading reading,
    Points points,
    CaseSpec first,
    List<String> coordinates,
    Map<String, EntryNames> entryNames) {
  CaseSpec at(int point) {
    return new CaseSpec(
        first.equation(),
        first.process(),
        first.t(),
        points.get(point),
        first.method(),
        first.reference());
  }
}
