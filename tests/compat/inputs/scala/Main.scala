sealed trait Tree[+A]
case object Leaf extends Tree[Nothing]
case class Node[A](left: Tree[A], value: A, right: Tree[A]) extends Tree[A]

object Main extends App {
  def insert[A](tree: Tree[A], a: A)(implicit order: Ordering[A]): Tree[A] = tree match {
    case Leaf => Node(Leaf, a, Leaf)
    case Node(l, v, r) => if (order.lt(a, v)) Node(insert(l, a), v, r) else Node(l, v, insert(r, a))
  }
  println(List(2, 3, 1).foldLeft(Leaf: Tree[Int])(insert(_, _)))
}
