package linkage;

class ShrunkBase {
  int moved = 5;

  ShrunkBase(int notInherited) {}

  int movedMethod() {
    return 6;
  }
}

class Shrunk extends ShrunkBase implements ShrunkFace {
  static long retyped;

  Shrunk() {
    super(0);
  }

  static long result() {
    return 1;
  }
}

interface ShrunkFace {}
