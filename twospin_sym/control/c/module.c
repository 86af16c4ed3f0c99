/* The batch functions of generated/c/lanes, as the Python module twospin_sym._compiled. */

#define Py_LIMITED_API 0x030B0000
#include <Python.h>
#include <string.h>

#include "twospin_batch.h"

enum { MOST_COLUMNS = 64, MANY = 64 }; /* for fewer points, handing over the GIL costs too much */

static int view_doubles(PyObject *array, int dimensions, int flags, Py_buffer *view)
{
    if (PyObject_GetBuffer(array, view, PyBUF_STRIDES | PyBUF_FORMAT | flags) < 0)
        return 0;
    /* NumPy writes "=d" for an array that is not aligned. */
    if (view->ndim == dimensions && strcmp(view->format, "d") == 0)
        return 1;
    PyBuffer_Release(view);
    PyErr_Format(PyExc_TypeError, "expected aligned doubles in %d dimensions", dimensions);
    return 0;
}

static const twospin_batch *find(int lanes, const char *name)
{
    const twospin_batch *batch = twospin_find_batch(name, lanes);
    if (!batch)
        PyErr_Format(PyExc_ValueError, "%s is not compiled for %d lanes", name, lanes);
    return batch;
}

static PyObject *evaluate(PyObject *module, PyObject *arguments)
{
    const char *name;
    int lanes, viewed = 0;
    double numbers[MOST_COLUMNS];
    PyObject *inputs, *outputs, *result = NULL;
    Py_buffer table, views[MOST_COLUMNS];
    twospin_column from[MOST_COLUMNS];
    double *to[MOST_COLUMNS];
    const twospin_batch *batch;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "siO!O", &name, &lanes, &PyTuple_Type, &inputs, &outputs)
        || !(batch = find(lanes, name)) || !view_doubles(outputs, 2, PyBUF_WRITABLE, &table))
        return NULL;

    const Py_ssize_t count = table.shape[1];
    int fits = PyTuple_Size(inputs) == batch->inputs && table.shape[0] == batch->outputs
        && batch->inputs <= MOST_COLUMNS && batch->outputs <= MOST_COLUMNS
        && (count < 2 || table.strides[1] == sizeof(double));
    for (int k = 0; fits && k < batch->inputs; k++) {
        PyObject *input = PyTuple_GetItem(inputs, k);
        if (PyFloat_Check(input)) {
            numbers[k] = PyFloat_AsDouble(input);
            from[k] = (twospin_column){&numbers[k], 0};
            continue;
        }
        if (!view_doubles(input, 1, 0, &views[viewed]))
            goto release;
        const Py_buffer *view = &views[viewed++];
        const Py_ssize_t stride = view->shape[0] == 1 ? 0 : view->strides[0];
        from[k] = (twospin_column){view->buf, stride / (Py_ssize_t)sizeof(double)};
        fits = view->shape[0] == 1 || view->shape[0] == count;
    }
    if (!fits) {
        PyErr_Format(PyExc_ValueError, "the arrays do not fit %s", name);
        goto release;
    }
    for (int k = 0; k < batch->outputs; k++)
        to[k] = (double *)((char *)table.buf + k * table.strides[0]);

    PyThreadState *thread = count >= MANY ? PyEval_SaveThread() : NULL;
    batch->run((size_t)count, from, to);
    if (thread)
        PyEval_RestoreThread(thread);
    result = Py_NewRef(Py_None);
release:
    while (viewed)
        PyBuffer_Release(&views[--viewed]);
    PyBuffer_Release(&table);
    return result;
}

static PyMethodDef methods[] = {
    {"evaluate", evaluate, METH_VARARGS,
        "evaluate(name, lanes, inputs, outputs): fill a row of `outputs` for each output."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition
    = {PyModuleDef_HEAD_INIT, .m_name = "twospin_sym._compiled", .m_methods = methods};

#define QUOTED(x) #x
#define TEXT(x) QUOTED(x)

PyMODINIT_FUNC PyInit__compiled(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module
        && (PyModule_AddIntConstant(module, "MOST_LANES", twospin_most_lanes()) < 0
            || PyModule_AddStringConstant(module, "DIGEST", TEXT(SOURCE_DIGEST)) < 0))
        Py_CLEAR(module);
    return module;
}
