import java.util.List;

/** Draws mirrored spheres on a chequered floor, as text. Usage: RayTracer [RAYS ALONG A PIXEL] */
public class RayTracer {
  record Vector(double x, double y, double z) {
    Vector plus(Vector other) { return new Vector(x + other.x, y + other.y, z + other.z); }
    Vector minus(Vector other) { return plus(other.times(-1)); }
    Vector times(double factor) { return new Vector(x * factor, y * factor, z * factor); }
    double dot(Vector other) { return x * other.x + y * other.y + z * other.z; }
    Vector unit() { return times(1 / Math.sqrt(dot(this))); }
  }

  record Ray(Vector origin, Vector direction) {
    Vector at(double distance) { return origin.plus(direction.times(distance)); }
  }

  interface Shape {
    /** How far along the ray the shape lies; not positive if the ray misses it. */
    double distance(Ray ray);
    Vector normal(Vector point);
    double brightness(Vector point);
    double reflectance();
  }

  record Sphere(Vector centre, double radius, double reflectance) implements Shape {
    public double distance(Ray ray) {
      Vector toCentre = centre.minus(ray.origin());
      double along = toCentre.dot(ray.direction());
      double inside = radius * radius - toCentre.dot(toCentre) + along * along;
      return inside < 0 ? -1 : along - Math.sqrt(inside);
    }
    public Vector normal(Vector point) { return point.minus(centre).unit(); }
    public double brightness(Vector point) { return 1; }
  }

  record Floor(double height, double reflectance) implements Shape {
    public double distance(Ray ray) { return (height - ray.origin().y()) / ray.direction().y(); }
    public Vector normal(Vector point) { return new Vector(0, 1, 0); }
    public double brightness(Vector point) {
      return ((long) (Math.floor(point.x()) + Math.floor(point.z())) & 1) == 0 ? 0.7 : 0.15;
    }
  }

  record Hit(Shape shape, double distance) {}

  private static final int WIDTH = 78;
  private static final int HEIGHT = 26;
  private static final String SHADES = " .:-=+*#%@";
  private static final Vector EYE = new Vector(0, 0.4, 0);
  private static final Vector TO_SUN = new Vector(-1, 2, -1.5).unit();
  private static final List<Shape> SCENE = List.of(
      new Sphere(new Vector(-1.1, 0.1, 4.5), 1.1, 0.2),
      new Sphere(new Vector(1.3, -0.2, 3.8), 0.8, 0.6),
      new Floor(-1, 0.1));

  static Hit nearest(Ray ray) {
    Hit nearest = null;
    for (Shape shape : SCENE) {
      double distance = shape.distance(ray);
      if (distance > 1e-9 && distance < (nearest == null ? 40 : nearest.distance())) {
        nearest = new Hit(shape, distance);
      }
    }
    return nearest;
  }

  static double trace(Ray ray, int bounces) {
    Hit hit = nearest(ray);
    if (hit == null) return 0;
    Vector point = ray.at(hit.distance());
    Vector normal = hit.shape().normal(point);
    double sun = nearest(new Ray(point, TO_SUN)) == null ? Math.max(0, normal.dot(TO_SUN)) : 0;
    double light = hit.shape().brightness(point) * (0.15 + 0.85 * sun);
    if (bounces == 0) return light;
    Vector mirrored = ray.direction().minus(normal.times(2 * normal.dot(ray.direction())));
    double share = hit.shape().reflectance();
    return (1 - share) * light + share * trace(new Ray(point, mirrored), bounces - 1);
  }

  static double pixel(int column, int row, int rays) {
    double sum = 0;
    for (int i = 0; i < rays * rays; i++) {
      double x = (column + (i % rays + 0.5) / rays - WIDTH / 2.0) / WIDTH;
      double y = (HEIGHT / 2.0 - row - (i / rays + 0.5) / rays) * 2 / WIDTH;
      sum += trace(new Ray(EYE, new Vector(x, y - 0.1, 0.8).unit()), 3);
    }
    return sum / (rays * rays);
  }

  public static void main(String[] args) {
    int rays = args.length > 0 ? Integer.parseInt(args[0]) : 1;
    for (int row = 0; row < HEIGHT; row++) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < WIDTH; column++) {
        line.append(SHADES.charAt((int) Math.round(pixel(column, row, rays) * (SHADES.length() - 1))));
      }
      System.out.println(line.toString().stripTrailing());
    }
  }
}
