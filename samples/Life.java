/** Conway's Game of Life on a torus, from an R-pentomino. Usage: Life [GENERATIONS] */
public class Life {
  private static final int WIDTH = 72;
  private static final int HEIGHT = 24;

  private byte[][] cells = new byte[HEIGHT][WIDTH];
  private byte[][] next = new byte[HEIGHT][WIDTH];

  private void place(int top, int left, String... pattern) {
    for (int row = 0; row < pattern.length; row++) {
      for (int column = 0; column < pattern[row].length(); column++) {
        if (pattern[row].charAt(column) == '#') cells[top + row][left + column] = 1;
      }
    }
  }

  private static int sumAround(byte[] row, int column) {
    return row[(column + WIDTH - 1) % WIDTH] + row[column] + row[(column + 1) % WIDTH];
  }

  private void step() {
    for (int row = 0; row < HEIGHT; row++) {
      byte[] above = cells[(row + HEIGHT - 1) % HEIGHT];
      byte[] here = cells[row];
      byte[] below = cells[(row + 1) % HEIGHT];
      for (int column = 0; column < WIDTH; column++) {
        int block = sumAround(above, column) + sumAround(here, column) + sumAround(below, column);
        next[row][column] = block == 3 ? 1 : block == 4 ? here[column] : 0;
      }
    }
    byte[][] previous = cells;
    cells = next;
    next = previous;
  }

  @Override
  public String toString() {
    StringBuilder picture = new StringBuilder();
    for (byte[] row : cells) {
      for (byte cell : row) picture.append(cell == 1 ? '#' : '.');
      picture.append('\n');
    }
    return picture.toString();
  }

  public static void main(String[] args) {
    int generations = args.length > 0 ? Integer.parseInt(args[0]) : 100;
    Life life = new Life();
    life.place(HEIGHT / 2, WIDTH / 2, ".##", "##.", ".#.");
    for (int i = 0; i < generations; i++) life.step();
    String picture = life.toString();
    System.out.print(picture);
    System.out.println(picture.chars().filter(c -> c == '#').count() + " cells live after "
        + generations + " generations");
  }
}
