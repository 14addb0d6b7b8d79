// stdin: (define fact (lambda (n) (if (< n 2) 1 (* n (fact (- n 1))))))
// stdin: (fact 30)
// stdin: (define map (lambda (f xs) (if (null? xs) xs (cons (f (car xs)) (map f (cdr xs))))))
// stdin: (map fact (quote (1 2 3 4 5)))
// stdin: (define count (lambda (n sum) (if (= n 0) sum (count (- n 1) (+ sum n)))))
// stdin: (count 3000 0)
// stdin: (car 7)
// stdin: (/ 1 0)
// stdin: missing
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A small Lisp with closures, big integers and tail calls. It evaluates standard input. */
public class Lisp {
  sealed interface Value {}
  record Int(BigInteger value) implements Value {}
  record Symbol(String name) implements Value {}
  record Items(List<Value> items) implements Value {}
  record Builtin(Function<List<Value>, Value> code) implements Value {}
  record Closure(List<Value> parameters, Value body, Scope scope) implements Value {}

  static final Value TRUE = new Symbol("true");
  static final Value FALSE = new Symbol("false");

  static final class Scope {
    final Map<Value, Value> bindings = new HashMap<>();
    final Scope outer;

    Scope(Scope outer) { this.outer = outer; }

    Value find(Symbol symbol) {
      for (Scope scope = this; scope != null; scope = scope.outer) {
        Value value = scope.bindings.get(symbol);
        if (value != null) return value;
      }
      throw new IllegalArgumentException(symbol.name() + " is not defined");
    }
  }

  static <T extends Value> T as(Class<T> kind, Value value) {
    if (kind.isInstance(value)) return kind.cast(value);
    throw new IllegalArgumentException("expected " + kind.getSimpleName() + ", not " + show(value));
  }

  static List<Value> items(Value value) { return as(Items.class, value).items(); }

  static String show(Value value) {
    if (value instanceof Int number) return number.value().toString();
    if (value instanceof Symbol symbol) return symbol.name();
    if (value instanceof Items list) {
      return list.items().stream().map(Lisp::show).collect(Collectors.joining(" ", "(", ")"));
    }
    return "<function>";
  }

  static Value read(String token, Iterator<String> rest) {
    if (token.matches("-?\\d+")) return new Int(new BigInteger(token));
    if (!token.equals("(")) return new Symbol(token);
    List<Value> items = new ArrayList<>();
    while (rest.hasNext()) {
      String next = rest.next();
      if (next.equals(")")) return new Items(items);
      items.add(read(next, rest));
    }
    throw new IllegalArgumentException("a list is not closed");
  }

  static Value evaluate(Value form, Scope scope) {
    while (form instanceof Items list && !list.items().isEmpty()) {
      List<Value> parts = list.items();
      switch (parts.get(0) instanceof Symbol head ? head.name() : "") {
        case "quote": return parts.get(1);
        case "lambda": return new Closure(items(parts.get(1)), parts.get(2), scope);
        case "define":
          scope.bindings.put(parts.get(1), evaluate(parts.get(2), scope));
          return parts.get(1);
        case "if":
          form = parts.get(evaluate(parts.get(1), scope).equals(FALSE) ? 3 : 2);
          continue;
        default:
      }
      Value function = evaluate(parts.get(0), scope);
      List<Value> arguments = new ArrayList<>();
      for (Value part : parts.subList(1, parts.size())) arguments.add(evaluate(part, scope));
      if (function instanceof Builtin builtin) return builtin.code().apply(arguments);
      Closure closure = as(Closure.class, function);
      scope = new Scope(closure.scope());
      for (int i = 0; i < closure.parameters().size(); i++) {
        scope.bindings.put(closure.parameters().get(i), arguments.get(i));
      }
      form = closure.body();
    }
    return form instanceof Symbol symbol ? scope.find(symbol) : form;
  }

  static Builtin numeric(BiFunction<BigInteger, BigInteger, Value> operator) {
    return new Builtin(pair -> operator.apply(as(Int.class, pair.get(0)).value(),
        as(Int.class, pair.get(1)).value()));
  }

  static Scope globals() {
    Scope scope = new Scope(null);
    Map.of(
        "+", numeric((a, b) -> new Int(a.add(b))),
        "-", numeric((a, b) -> new Int(a.subtract(b))),
        "*", numeric((a, b) -> new Int(a.multiply(b))),
        "/", numeric((a, b) -> new Int(a.divide(b))),
        "<", numeric((a, b) -> a.compareTo(b) < 0 ? TRUE : FALSE),
        "=", new Builtin(a -> a.get(0).equals(a.get(1)) ? TRUE : FALSE),
        "null?", new Builtin(a -> items(a.get(0)).isEmpty() ? TRUE : FALSE),
        "car", new Builtin(a -> items(a.get(0)).get(0)),
        "cdr", new Builtin(a -> new Items(items(a.get(0)).stream().skip(1).toList())),
        "cons", new Builtin(a ->
            new Items(Stream.concat(Stream.of(a.get(0)), items(a.get(1)).stream()).toList())))
        .forEach((name, builtin) -> scope.bindings.put(new Symbol(name), builtin));
    return scope;
  }

  public static void main(String[] args) {
    Scope globals = globals();
    Iterator<String> tokens =
        new Scanner(System.in).findAll("[()]|[^\\s()]+").map(MatchResult::group).iterator();
    while (tokens.hasNext()) {
      try {
        System.out.println(show(evaluate(read(tokens.next(), tokens), globals)));
      } catch (RuntimeException | StackOverflowError failure) {
        System.out.println("error: " + failure.getMessage());
      }
    }
  }
}
