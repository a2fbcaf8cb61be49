// Command generate writes package kernel's AVX2 and FMA loops. It is a module of
// its own, so that avo is no dependency of gdkit.
package main

import (
	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	word   = 8 // bytes in a float64
	lanes  = 4 // float64s in a register
	vector = word * lanes
)

// A maskTable is four words of ones and then four of zeros, from which any mask of the
// first lanes can be loaded.
type maskTable struct{ address operand.Mem }

func newMaskTable() maskTable {
	address := asm.GLOBL("masks", attr.RODATA|attr.NOPTR)
	for i := range 2 * lanes {
		asm.DATA(word*i, operand.U64(-uint64(1-i/lanes)))
	}
	return maskTable{address}
}

func main() {
	asm.ConstraintExpr("!purego")
	masks := newMaskTable()
	dot(masks, "dotAVX", false)
	dot(masks, "squaresAVX", true)
	elementwise("scaleAVX", "func(y []float64, a float64, x []float64)", scale)
	elementwise("axpyAVX", "func(y []float64, a float64, x []float64)", axpy)
	elementwise("axpbyAVX", "func(y []float64, a float64, x []float64, b float64, z []float64)", axpby)
	elementwise("axpyWeightedAVX", "func(y []float64, a float64, x, z []float64)", axpyWeighted)
	mulVec(masks, "mulVecAVX", "func(z, x []float64, stride int, w []float64)", false)
	mulVec(masks, "mulVecAddRowsAVX",
		"func(z, x []float64, stride int, w, g, earlier, c []float64)", true)
	addRows(masks)
	sparseDot()
	sparseDots()
	sparseAxpy()
	prefetch()
	prefetchAt()
	asm.Generate()
}

func base(name string) reg.Register { return asm.Load(asm.Param(name).Base(), asm.GP64()) }

func length(name string) reg.Register { return asm.Load(asm.Param(name).Len(), asm.GP64()) }

func at(pointer reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: pointer, Disp: offset}
}

func copyOf(r reg.Register) reg.Register {
	c := asm.GP64()
	asm.MOVQ(r, c)
	return c
}

func zeros(n int) []reg.VecVirtual {
	sums := make([]reg.VecVirtual, n)
	for i := range sums {
		sums[i] = asm.YMM()
		asm.VXORPD(sums[i], sums[i], sums[i])
	}
	return sums
}

func advance(bytes int, pointers ...reg.Register) {
	for _, p := range pointers {
		asm.ADDQ(operand.U32(uint32(bytes)), p)
	}
}

// while repeats body as long as at least step is left of count, and counts it down.
func while(name string, count reg.Register, step int, body func()) {
	asm.CMPQ(count, operand.U32(uint32(step)))
	asm.JL(operand.LabelRef(name + "Done"))
	asm.Label(name)
	body()
	asm.SUBQ(operand.U32(uint32(step)), count)
	asm.CMPQ(count, operand.U32(uint32(step)))
	asm.JGE(operand.LabelRef(name))
	asm.Label(name + "Done")
}

// firstLanes returns a mask of the first n lanes, for n from 0 to 4.
func (m maskTable) firstLanes(n reg.Register) reg.VecVirtual {
	table := asm.GP64()
	back := copyOf(n)
	mask := asm.YMM()
	asm.LEAQ(m.address, table)
	asm.NEGQ(back)
	asm.VMOVUPD(operand.Mem{Base: table, Index: back, Scale: word, Disp: vector}, mask)
	return mask
}

func load(from operand.Mem) reg.VecVirtual {
	v := asm.YMM()
	asm.VMOVUPD(from, v)
	return v
}

func loadMasked(from operand.Mem, mask reg.VecVirtual) reg.VecVirtual {
	v := asm.YMM()
	asm.VMASKMOVPD(from, mask, v)
	return v
}

func broadcast(from operand.Op) reg.VecVirtual {
	v := asm.YMM()
	asm.VBROADCASTSD(from, v)
	return v
}

// broadcastParameter reads straight from the stack. asm.Load would use an SSE instruction, and
// one of those among AVX instructions costs 100 ns on some processors.
func broadcastParameter(name string) reg.VecVirtual {
	parameter, err := asm.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return broadcast(parameter.Addr)
}

// total adds the registers into the first, in pairs.
func total(sums []reg.VecVirtual) reg.VecVirtual {
	for half := len(sums) / 2; half > 0; half /= 2 {
		for i := range half {
			asm.VADDPD(sums[i+half], sums[i], sums[i])
		}
	}
	return sums[0]
}

func finish() {
	asm.VZEROUPPER()
	asm.RET()
}

func prefetch() {
	asm.TEXT("prefetchAVX", attr.NOSPLIT, "func(x []float64)")
	asm.Pragma("noescape")
	x, n := base("x"), length("x")
	asm.ADDQ(operand.U32(14), n) // the first and last cache lines may be partly used
	while("line", n, 8, func() {
		asm.PREFETCHT0(at(x, 0))
		advance(64, x)
	})
	asm.RET()
}

func prefetchAt() {
	asm.TEXT("prefetchAtAVX", attr.NOSPLIT, "func(x []float64, stride int, places []int)")
	asm.Pragma("noescape")
	x := base("x")
	stride := asm.Load(asm.Param("stride"), asm.GP64())
	places := base("places")
	while("place", length("places"), 1, func() {
		offset := copyOf(stride)
		asm.IMULQ(at(places, 0), offset)
		asm.PREFETCHT0(operand.Mem{Base: x, Index: offset, Scale: word})
		advance(word, places)
	})
	asm.RET()
}
