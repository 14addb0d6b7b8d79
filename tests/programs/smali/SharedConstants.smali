# Constants have no type: one serves as an int, a float and null, another as a long and a double.
# expect: 0
# expect: 0.0
# expect: null
# expect: 6.0
# expect: 1028
# expect: 9.0
# expect: 1024
# expect: 0.0
# expect: null
# expect: 0
# expect: 1065353216
# expect: 1.0
# expect: 2.5
# expect: text
# expect: 7
# expect: 1073741824
# expect: 2.0
# expect: class java.lang.NullPointerException

.class public Lsmali/SharedConstants;
.super Ljava/lang/Object;

.field static reference:Ljava/lang/Object;
.field static real:F

.method public static main([Ljava/lang/String;)V
    .locals 6
    const/4 v0, 0
    invoke-static {v0}, Lprobe/Out;->print(I)V
    invoke-static {v0}, Lprobe/Out;->print(F)V
    invoke-static {v0}, Lprobe/Out;->print(Ljava/lang/Object;)V
    sput-object v0, Lsmali/SharedConstants;->reference:Ljava/lang/Object;
    sput v0, Lsmali/SharedConstants;->real:F
    const/high16 v1, 0x40400000
    add-float v2, v1, v1
    invoke-static {v2}, Lprobe/Out;->print(F)V
    shr-int/lit8 v2, v1, 20
    invoke-static {v2}, Lprobe/Out;->print(I)V
    const-wide/high16 v2, 0x4008000000000000L
    mul-double v4, v2, v2
    invoke-static {v4, v5}, Lprobe/Out;->print(D)V
    const/16 v4, 52
    ushr-long v4, v2, v4
    invoke-static {v4, v5}, Lprobe/Out;->print(J)V
    invoke-static {v0}, Lsmali/SharedConstants;->merged(I)V
    invoke-static {v1}, Lsmali/SharedConstants;->merged(I)V
    :try
    array-length v1, v0
    aget v1, v0, v1
    add-float/2addr v1, v1
    throw v0
    :end
    .catchall {:try .. :end} :caught
    :caught
    move-exception v0
    invoke-static {v0}, Lprobe/Out;->classOf(Ljava/lang/Object;)V
    return-void
.end method

# Copies of one zero meet a float, a string and an int. Two constants meet and stay untyped.
.method static merged(I)V
    .locals 5
    const/4 v0, 0
    move v1, v0
    move-object v2, v0
    move v3, v0
    const/high16 v4, 0x3f800000
    if-eq p0, v0, :print
    const/high16 v1, 0x3fa00000
    add-float/2addr v1, v1
    const-string v2, "text"
    add-int/lit8 v3, v0, 7
    const/high16 v4, 0x40000000
    if-eq v2, v0, :print
    :print
    invoke-static {v1}, Lprobe/Out;->print(F)V
    invoke-static {v2}, Lprobe/Out;->print(Ljava/lang/Object;)V
    invoke-static {v3}, Lprobe/Out;->print(I)V
    invoke-static {v4}, Lprobe/Out;->print(I)V
    invoke-static {v4}, Lprobe/Out;->print(F)V
    return-void
.end method
