package language;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.function.IntBinaryOperator;

public class Enums {
  enum Operation implements IntBinaryOperator {
    ADD("+") {
      @Override
      public int applyAsInt(int a, int b) {
        return a + b;
      }
    },

    TIMES("*") {
      @Override
      public int applyAsInt(int a, int b) {
        return a * b;
      }
    };

    final String symbol;

    Operation(String symbol) {
      this.symbol = symbol;
    }
  }

  public static void main(String[] args) {
    Map<Operation, Integer> results = new EnumMap<>(Operation.class);
    for (Operation operation : Operation.values()) {
      results.put(operation, operation.applyAsInt(6, 7));
      print(operation.ordinal(), operation.symbol, operation.getClass(),
          operation.getClass().isEnum(), operation.getDeclaringClass());
    }
    print(results, EnumSet.complementOf(EnumSet.of(Operation.ADD)),
        Operation.values() != Operation.values());
    print(Operation.valueOf("TIMES").compareTo(Operation.ADD),
        EnumSet.allOf(Character.UnicodeScript.class).size());
    eval(() -> Operation.valueOf("add"));
  }
}
