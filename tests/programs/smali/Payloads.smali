# Tables before and among the code, shared, empty, unused and at the ends of the range of int.
# expect: [[-1, 2, 32767, 0]]
# expect: 65535
# expect: [[1.0, NaN, 0.0, 0.0]]
# expect: [[1.0, 0.0, 0.0, 0.0]]
# expect: [[true, false, true, false]]
# expect: class java.lang.ArrayIndexOutOfBoundsException
# expect: [[0]]
# expect: highest
# expect: lowest
# expect: highest
# expect: none

.class public Lsmali/Payloads;
.super Ljava/lang/Object;

.method public static main([Ljava/lang/String;)V
    .locals 3
    goto :start
    :shorts
    .array-data 2
        -1s 2s 0x7fffs
    .end array-data
    :unused
    .array-data 1
        0x0et 0x00t 0x73t
    .end array-data
    :start
    const/4 v2, 4
    new-array v0, v2, [S
    fill-array-data v0, :shorts
    invoke-static {v0}, Lprobe/Out;->elements(Ljava/lang/Object;)V
    new-array v0, v2, [C
    fill-array-data v0, :shorts
    const/4 v1, 0
    aget-char v1, v0, v1
    invoke-static {v1}, Lprobe/Out;->print(I)V
    goto :more
    :wide
    .array-data 8
        0x3ff0000000000000L -1L
    .end array-data
    :narrow
    .array-data 4
        0x3f800000
    .end array-data
    :more
    new-array v0, v2, [D
    fill-array-data v0, :wide
    invoke-static {v0}, Lprobe/Out;->elements(Ljava/lang/Object;)V
    new-array v0, v2, [F
    fill-array-data v0, :narrow
    invoke-static {v0}, Lprobe/Out;->elements(Ljava/lang/Object;)V
    new-array v0, v2, [Z
    fill-array-data v0, :bytes
    invoke-static {v0}, Lprobe/Out;->elements(Ljava/lang/Object;)V
    const/4 v2, 1
    new-array v0, v2, [J
    :try
    fill-array-data v0, :wide
    :end
    .catchall {:try .. :end} :too_short
    return-void
    :bytes
    .array-data 1
        1t 0t 1t
    .end array-data
    :too_short
    move-exception v1
    invoke-static {v1}, Lprobe/Out;->classOf(Ljava/lang/Object;)V
    invoke-static {v0}, Lprobe/Out;->elements(Ljava/lang/Object;)V
    const v0, 0x7fffffff
    invoke-static {v0}, Lsmali/Payloads;->choose(I)V
    const/high16 v0, -0x80000000
    invoke-static {v0}, Lsmali/Payloads;->choose(I)V
    const/4 v0, 5
    invoke-static {v0}, Lsmali/Payloads;->choose(I)V
    const/4 v0, 0
    invoke-static {v0}, Lsmali/Payloads;->choose(I)V
    return-void
.end method

.method static choose(I)V
    .locals 1
    goto :start
    :packed
    .packed-switch 0x7ffffffe
        :lowest
        :highest
    .end packed-switch
    :again
    const p0, 0x7fffffff
    :start
    packed-switch p0, :empty
    packed-switch p0, :packed
    sparse-switch p0, :sparse
    const-string v0, "none"
    goto :print
    :sparse
    .sparse-switch
        -0x80000000 -> :lowest
        5 -> :again
    .end sparse-switch
    :lowest
    const-string v0, "lowest"
    goto :print
    :empty
    .packed-switch 0
    .end packed-switch
    :highest
    const-string v0, "highest"
    :print
    invoke-static {v0}, Lprobe/Out;->print(Ljava/lang/Object;)V
    return-void
.end method
