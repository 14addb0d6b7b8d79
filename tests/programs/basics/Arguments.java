// args: one "two words" "" -x ünï
package basics;

public class Arguments {
  public static void main(String[] args) {
    System.out.println(args.length);
    for (String argument : args) {
      System.out.println(argument);
      System.out.println(argument.length());
    }
  }
}
