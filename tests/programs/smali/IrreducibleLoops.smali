# Loops with several entries, run long enough to be replaced on the stack at any of their heads.
# expect: 7398994
# expect: 75
# expect: 125

.class public Lsmali/IrreducibleLoops;
.super Ljava/lang/Object;

.method public static main([Ljava/lang/String;)V
    .locals 2
    const v1, 300000
    const/4 v0, 0
    invoke-static {v1, v0}, Lsmali/IrreducibleLoops;->tangle(II)I
    move-result v0
    invoke-static {v0}, Lprobe/Out;->print(I)V
    const/16 v1, 9
    invoke-static {v1, v1}, Lsmali/IrreducibleLoops;->tangle(II)I
    move-result v0
    invoke-static {v0}, Lprobe/Out;->print(I)V
    const/16 v1, 500
    invoke-static {v1}, Lsmali/IrreducibleLoops;->throughHandler(I)I
    move-result v0
    invoke-static {v0}, Lprobe/Out;->print(I)V
    return-void
.end method

.method static tangle(II)I
    .locals 3
    const/4 v0, 0
    const/4 v1, 0
    if-nez p1, :second
    :first
    mul-int/lit8 v1, v1, 3
    add-int/2addr v1, v0
    const v2, 0xffffff
    and-int/2addr v1, v2
    add-int/lit8 v0, v0, 1
    if-ge v0, p0, :done
    :second
    xor-int/2addr v1, v0
    add-int/lit8 v0, v0, 2
    if-ge v0, p0, :done
    and-int/lit8 v2, v0, 4
    if-nez v2, :first
    add-int/lit8 v1, v1, 5
    add-int/lit8 v0, v0, 1
    and-int/lit8 v2, v1, 1
    if-nez v2, :second
    goto :first
    :done
    return v1
.end method

# The loop's only way back for a multiple of four is a handler that lies before its range.
.method static throughHandler(I)I
    .locals 2
    const/4 v0, 0
    goto :next
    :handler
    add-int/lit8 v0, v0, 1
    :next
    add-int/lit8 p0, p0, -1
    if-ltz p0, :done
    and-int/lit8 v1, p0, 3
    :try
    div-int v1, p0, v1
    :end
    .catch Ljava/lang/ArithmeticException; {:try .. :end} :handler
    goto :next
    :done
    return v0
.end method
