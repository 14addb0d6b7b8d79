package linkage.other;

public class Retired {}
