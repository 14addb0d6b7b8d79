package yardstick;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** A finite-domain constraint solver with propagation and a trail, on the queens puzzle. */
final class Constraints extends Program {
  static final class Variable {
    final List<Constraint> watchers = new ArrayList<>();
    int domain;

    Variable(int size) { domain = (1 << size) - 1; }
    boolean isFixed() { return Integer.bitCount(domain) == 1; }
    int value() { return Integer.numberOfTrailingZeros(domain); }
  }

  interface Constraint {
    /** Narrows domains once a watched variable is fixed. False if one becomes empty. */
    boolean propagate(Solver solver);
  }

  /** The target differs from the source plus an offset. */
  record Differs(Variable source, Variable target, int offset) implements Constraint {
    public boolean propagate(Solver solver) {
      int banned = source.value() + offset;
      return banned < 0 || solver.narrow(target, ~(1 << banned));
    }
  }

  record Exceeds(Variable source, Variable target) implements Constraint {
    public boolean propagate(Solver solver) { return solver.narrow(target, -2 << source.value()); }
  }

  record Change(Variable variable, int oldDomain) {}

  static final class Solver {
    final List<Variable> variables = new ArrayList<>();
    private final ArrayDeque<Variable> newlyFixed = new ArrayDeque<>();
    private final ArrayList<Change> trail = new ArrayList<>();

    boolean narrow(Variable variable, int allowed) {
      if ((variable.domain & ~allowed) == 0) return true;
      trail.add(new Change(variable, variable.domain));
      variable.domain &= allowed;
      if (variable.isFixed()) newlyFixed.add(variable);
      return variable.domain != 0;
    }

    private boolean settle() {
      while (!newlyFixed.isEmpty()) {
        for (Constraint constraint : newlyFixed.remove().watchers) {
          if (!constraint.propagate(this)) return false;
        }
      }
      return true;
    }

    private void undoTo(int mark) {
      newlyFixed.clear();
      while (trail.size() > mark) {
        Change change = trail.remove(trail.size() - 1);
        change.variable().domain = change.oldDomain();
      }
    }

    long countSolutions(int index) {
      if (index == variables.size()) return 1;
      Variable variable = variables.get(index);
      long solutions = 0;
      for (int left = variable.domain; left != 0; left &= left - 1) {
        int mark = trail.size();
        if (narrow(variable, left & -left) && settle()) solutions += countSolutions(index + 1);
        undoTo(mark);
      }
      return solutions;
    }
  }

  private static final int QUEENS = 10;

  Constraints() {
    super(362L);
  }

  @Override
  long run() {
    Solver solver = new Solver();
    List<Variable> rows = solver.variables;
    for (int i = 0; i < QUEENS; i++) rows.add(new Variable(QUEENS));
    for (int i = 0; i < QUEENS; i++) {
      for (int j = 0; j < QUEENS; j++) {
        for (int slope = -1; slope <= 1 && i != j; slope++) {
          rows.get(i).watchers.add(new Differs(rows.get(i), rows.get(j), slope * (j - i)));
        }
      }
    }
    // Of each solution and its mirror image, only one counts.
    rows.get(0).watchers.add(new Exceeds(rows.get(0), rows.get(QUEENS - 1)));
    return solver.countSolutions(0);
  }
}
