package arrays;

import static probe.Probe.eval;
import static probe.Probe.frames;
import static probe.Probe.print;

public class Dimensions {
  public static void main(String[] args) {
    int zero = args.length;
    long[][][] cube = new long[2][3][2];
    cube[1][2][1] = 7;
    print(cube, cube[0] != cube[1], cube[0][0].getClass());
    print(new String[2][1][][], new int[zero][5], new byte[2][zero][9], new char[2][]);
    print(new Dimensions[1][1][1][1][1][1][1].getClass().getName());
    eval(() -> new int[zero - 1]);
    eval(() -> new Object[Integer.MIN_VALUE + zero]);
    eval(() -> new int[2][zero - 3]);
    eval(() -> new int[zero][zero - 4]);
    int[][] jagged = {{1}, {}, null, {2, 3}};
    print(jagged, jagged.clone()[3] == jagged[3]);
    try {
      print(new int[1][zero - 1].length);
    } catch (NegativeArraySizeException e) {
      print(frames(e, 5));
    }
  }
}
