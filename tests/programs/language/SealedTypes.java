package language;

import static probe.Probe.print;

public class SealedTypes {
  sealed interface Term permits Literal, Sum, Negation {}

  record Literal(int value) implements Term {}

  record Sum(Term left, Term right) implements Term {}

  record Negation(Term operand) implements Term {}

  static int evaluate(Term term) {
    if (term instanceof Sum sum && sum.left() instanceof Literal l && l.value() == 0)
      return evaluate(sum.right());
    if (term instanceof Sum sum) return evaluate(sum.left()) + evaluate(sum.right());
    if (!(term instanceof Negation negation)) return ((Literal) term).value();
    return -evaluate(negation.operand());
  }

  public static void main(String[] args) {
    Term term = new Literal(1);
    for (int i = 0; i < 8; i++)
      term = new Sum(new Literal(i % 3), i % 2 == 0 ? new Negation(term) : new Sum(term, term));
    print(evaluate(term), term.hashCode(), term.toString().length());
    print(Term.class.isSealed(), Term.class.getPermittedSubclasses(),
        Sum.class.getPermittedSubclasses());
  }
}
