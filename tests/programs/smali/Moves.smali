# Every form of move, const and goto, with high registers and overlapping pairs.
# expect: -8
# expect: -32768
# expect: 305419896
# expect: -2147483648
# expect: -2
# expect: -2147483647
# expect: -2.0
# expect: 4294967298
# expect: 4294967298
# expect: 8589934596
# expect: 4.0
# expect: jumbo
# expect: int
# expect: class [[J

.class public Lsmali/Moves;
.super Ljava/lang/Object;

.method public static main([Ljava/lang/String;)V
    .registers 400
    const/4 v0, -8
    move v1, v0
    move/16 v300, v1
    move/from16 v200, v300
    invoke-static/range {v200 .. v200}, Lprobe/Out;->print(I)V
    const/16 v255, -32768
    invoke-static/range {v255 .. v255}, Lprobe/Out;->print(I)V
    const v2, 0x12345678
    invoke-static {v2}, Lprobe/Out;->print(I)V
    const/high16 v2, -0x80000000
    invoke-static {v2}, Lprobe/Out;->print(I)V
    const-wide/16 v0, -2
    move-wide/16 v310, v0
    move-wide/from16 v254, v310
    invoke-static/range {v254 .. v255}, Lprobe/Out;->print(J)V
    const-wide/32 v255, -0x7fffffff
    invoke-static/range {v255 .. v256}, Lprobe/Out;->print(J)V
    const-wide/high16 v0, -0x4000000000000000L
    invoke-static {v0, v1}, Lprobe/Out;->print(D)V
    const-wide v2, 0x100000002L
    move-wide v3, v2
    invoke-static {v3, v4}, Lprobe/Out;->print(J)V
    move-wide v2, v3
    invoke-static {v2, v3}, Lprobe/Out;->print(J)V
    add-long v3, v2, v2
    invoke-static {v3, v4}, Lprobe/Out;->print(J)V
    long-to-int v4, v3
    int-to-double v3, v4
    invoke-static {v3, v4}, Lprobe/Out;->print(D)V
    const-string/jumbo v0, "jumbo"
    move-object v1, v0
    move-object/16 v390, v1
    move-object/from16 v17, v390
    goto/32 :far
    :near
    nop
    goto/16 :done
    :far
    invoke-static/range {v17 .. v17}, Lprobe/Out;->print(Ljava/lang/Object;)V
    goto :near
    :done
    const-class v0, I
    invoke-static {v0}, Lprobe/Out;->print(Ljava/lang/Object;)V
    const-class v0, [[J
    invoke-static {v0}, Lprobe/Out;->print(Ljava/lang/Object;)V
    return-void
.end method
