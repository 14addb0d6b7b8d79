package yardstick;

import java.util.SplittableRandom;

/** Gravity between a few bodies: floating point on the fields of objects. */
final class NBody extends Program {
  static final class Body {
    double x, y, z;
    double vx, vy, vz;
    double mass;
  }

  private static final double STEP = 0.001;
  private static final double SOFTENING = 0.01;

  NBody() {
    super(-4910349535491657591L);
  }

  private static Body[] cluster() {
    SplittableRandom random = new SplittableRandom(5);
    Body[] bodies = new Body[8];
    for (int i = 0; i < bodies.length; i++) {
      Body body = bodies[i] = new Body();
      body.x = random.nextDouble(-5, 5);
      body.y = random.nextDouble(-5, 5);
      body.z = random.nextDouble(-5, 5);
      body.mass = random.nextDouble(1, 3);
    }
    return bodies;
  }

  private static void attract(Body a, Body b) {
    double dx = b.x - a.x;
    double dy = b.y - a.y;
    double dz = b.z - a.z;
    double square = dx * dx + dy * dy + dz * dz + SOFTENING;
    double pull = STEP / (square * Math.sqrt(square));
    a.vx += dx * b.mass * pull;
    a.vy += dy * b.mass * pull;
    a.vz += dz * b.mass * pull;
    b.vx -= dx * a.mass * pull;
    b.vy -= dy * a.mass * pull;
    b.vz -= dz * a.mass * pull;
  }

  private static void advance(Body[] bodies) {
    for (int i = 0; i < bodies.length; i++) {
      for (int j = i + 1; j < bodies.length; j++) attract(bodies[i], bodies[j]);
    }
    for (Body body : bodies) {
      body.x += STEP * body.vx;
      body.y += STEP * body.vy;
      body.z += STEP * body.vz;
    }
  }

  @Override
  long run() {
    Body[] bodies = cluster();
    for (int step = 0; step < 50_000; step++) advance(bodies);
    long checksum = 0;
    for (Body body : bodies) checksum = mix(checksum, Double.doubleToLongBits(body.x + body.y + body.z));
    return checksum;
  }
}
