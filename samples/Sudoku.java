/** Solves a sudoku, and counts its solutions. Usage: Sudoku [81 CELLS, a dot for each empty one] */
public class Sudoku {
  private static final String EXAMPLE =
      "..9748...7.........2.1.9.....7...24..64.1.59..98...3.....8.3.2.........6...2759..";
  private static final int ALL_DIGITS = 0b11_1111_1110;

  private final int[] cells = new int[81];
  // A bit for each digit that a row, column or box already has.
  private final int[] rows = new int[9];
  private final int[] columns = new int[9];
  private final int[] boxes = new int[9];
  private int[] firstSolution;

  private static int box(int cell) {
    return cell / 27 * 3 + cell % 9 / 3;
  }

  private int candidates(int cell) {
    return ALL_DIGITS & ~(rows[cell / 9] | columns[cell % 9] | boxes[box(cell)]);
  }

  /** Puts the digit into the cell, or takes it out again. */
  private void toggle(int cell, int digit) {
    cells[cell] ^= digit;
    rows[cell / 9] ^= 1 << digit;
    columns[cell % 9] ^= 1 << digit;
    boxes[box(cell)] ^= 1 << digit;
  }

  /** The empty cell with the fewest candidates, or -1 if the grid is full. */
  private int tightestCell() {
    int best = -1;
    int fewest = 10;
    for (int cell = 0; cell < cells.length && fewest > 1; cell++) {
      if (cells[cell] != 0) continue;
      int count = Integer.bitCount(candidates(cell));
      if (count < fewest) {
        best = cell;
        fewest = count;
      }
    }
    return best;
  }

  private long countSolutions() {
    int cell = tightestCell();
    if (cell < 0) {
      if (firstSolution == null) firstSolution = cells.clone();
      return 1;
    }
    long solutions = 0;
    for (int left = candidates(cell); left != 0; left &= left - 1) {
      int digit = Integer.numberOfTrailingZeros(left);
      toggle(cell, digit);
      solutions += countSolutions();
      toggle(cell, digit);
    }
    return solutions;
  }

  private boolean load(String puzzle) {
    if (!puzzle.matches("[.1-9]{81}")) return false;
    for (int cell = 0; cell < cells.length; cell++) {
      if (puzzle.charAt(cell) == '.') continue;
      int digit = puzzle.charAt(cell) - '0';
      if ((candidates(cell) & 1 << digit) == 0) return false;
      toggle(cell, digit);
    }
    return true;
  }

  private static void print(int[] grid) {
    for (int cell = 0; cell < grid.length; cell++) {
      if (cell > 0 && cell % 27 == 0) System.out.println("------+-------+------");
      System.out.print(grid[cell] + (cell % 9 == 8 ? "\n" : cell % 3 == 2 ? " | " : " "));
    }
  }

  public static void main(String[] args) {
    Sudoku sudoku = new Sudoku();
    if (!sudoku.load(args.length > 0 ? args[0] : EXAMPLE)) {
      System.err.println("A puzzle is 81 digits or dots, with no digit twice in a row, column or box.");
      System.exit(1);
    }
    long solutions = sudoku.countSolutions();
    if (solutions > 0) print(sudoku.firstSolution);
    System.out.println("Solutions: " + solutions);
  }
}
